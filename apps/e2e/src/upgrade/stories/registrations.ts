import assert from 'node:assert/strict';
import { cutTo, textAt } from './json.ts';
import { story } from './story.ts';
import type { Tenant } from './tenant.ts';

const KEPT = { grant_types: ['authorization_code'], redirect_uris: ['https://a.example.com/cb'] };
const ALL = {
  grant_types: [...KEPT.grant_types, 'refresh_token'],
  redirect_uris: [...KEPT.redirect_uris, 'https://b.example.com/cb'],
};

interface Registered {
  id: string;
  token: string;
}

async function send(url: string, method: string, body: object, token?: string): Promise<unknown> {
  const headers = new Headers({ 'content-type': 'application/json' });
  if (token) headers.set('authorization', `Bearer ${token}`);
  const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
  return JSON.parse(await response.text());
}

async function register(tenant: Tenant, metadata: object): Promise<Registered> {
  const made = await send(tenant.urlOf('/register'), 'POST', metadata);
  return { id: textAt(made, 'client_id'), token: textAt(made, 'registration_access_token') };
}

function replace(tenant: Tenant, { id, token }: Registered, metadata: object): Promise<unknown> {
  return send(tenant.urlOf(`/register/${id}`), 'PUT', { ...metadata, client_id: id }, token);
}

export const narrowedRegistration = story({
  name: 'what a tenant took from a client that registered itself',
  forwardOnly: true,
  async begin(tenant) {
    await tenant.mutate('updateTenant', { registration: { mode: 'OPEN' } });
    const narrowed = await register(tenant, ALL);
    const less = { grantTypes: ['AUTHORIZATION_CODE'], redirectUris: KEPT.redirect_uris };
    await tenant.mutate('updateClient', { id: narrowed.id, ...less });
    const modest = await register(tenant, ALL);
    await replace(tenant, modest, KEPT);
    return { narrowed, modest };
  },
  async finish(tenant, { narrowed, modest }) {
    assert.deepEqual(cutTo(KEPT, await replace(tenant, narrowed, ALL)), KEPT);
    assert.deepEqual(cutTo(ALL, await replace(tenant, modest, ALL)), ALL);
  },
});
