import { createHash, randomBytes } from 'node:crypto';
import { expect } from '@jest/globals';
import { decodeJwt } from 'jose';
import { createTenantOn, server, waitFor } from '../../harness/index.ts';
import { UserAgent } from '../../harness/user-agent.ts';

export const CALLBACK = 'https://app.example.com/cb';
export const SIGNED_OUT = 'https://app.example.com/bye';
const SCOPES = ['openid', 'profile', 'email', 'address', 'phone', 'offline_access', 'notes'];

/** The fields of a response, wherever its mode put them. */
export const fieldsOf = (callback) =>
  Object.fromEntries(new URLSearchParams(callback.hash.slice(1) || callback.search));

export const isSignIn = (page) => page.forms.some(({ fields }) => 'password' in fields);
export const isConsent = (page) => page.forms.some(({ buttons }) => buttons.has('Allow'));

export function pkce() {
  const code_verifier = randomBytes(32).toString('base64url');
  const code_challenge = createHash('sha256').update(code_verifier).digest('base64url');
  return { proof: { code_verifier }, challenge: { code_challenge, code_challenge_method: 'S256' } };
}

/** A browser whose every request goes to the next replica of the authorize service. */
export function roamingBrowser() {
  const { authorize } = server.replicas;
  let turn = 0;
  return new UserAgent({ route: () => authorize[turn++ % authorize.length] });
}

export function copyOf(browser) {
  const copy = roamingBrowser();
  copy.cookies.copyFrom(browser.cookies);
  return copy;
}

/** A tenant with one user, and the steps that tests of the pages share. */
export async function createStage(input = {}, on = server) {
  const tenant = await createTenantOn(on, input);
  const api = await tenant.createClient({ resourceServer: true });

  const stage = {
    tenant,
    issuer: tenant.issuer,

    async mutate(name, input) {
      const type = /^(update|create)/.test(name)
        ? `${name[0].toUpperCase()}${name.slice(1)}`
        : 'Id';
      const query = `mutation ($input: ${type}Input!) { ${name}(input: $input) { __typename } }`;
      expect((await tenant.graphql(query, { input })).errors).toBeUndefined();
    },

    async newUser(input = {}) {
      const user = await tenant.createUser(input);
      return { ...user, username: user.email };
    },

    newClient: (input = {}) =>
      tenant.createClient({
        grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
        redirectUris: [CALLBACK],
        postLogoutRedirectUris: [SIGNED_OUT],
        scopes: SCOPES,
        codeSeconds: 600,
        ...input,
      }),

    address(path, fields = {}) {
      const given = Object.entries(fields).filter(([, value]) => value !== undefined);
      return `${tenant.issuer}${path}?${new URLSearchParams(given)}`;
    },

    request: (client, fields = {}) =>
      stage.address('/authorize', {
        client_id: client.id,
        response_type: 'code',
        redirect_uri: CALLBACK,
        scope: 'openid',
        state: 's7',
        ...fields,
      }),

    redeem(client, callback, fields = {}) {
      const form = { grant_type: 'authorization_code', redirect_uri: CALLBACK, ...fields };
      return tenant.post('/token', { ...form, code: fieldsOf(callback).code }, client);
    },

    /** The token response for a callback, with the claims of its ID token. */
    async tokensFor(client, callback, fields = {}) {
      const { body } = await stage.redeem(client, callback, fields);
      expect(body).toHaveProperty('access_token');
      return { ...body, claims: body.id_token && decodeJwt(body.id_token) };
    },

    async signIn(browser, client, fields = {}, user = stage.user) {
      return stage.tokensFor(client, await browser.authorize(stage.request(client, fields), user));
    },

    isActive: async (token) => (await tenant.post('/introspect', { token }, api)).body.active,

    isSignedIn: async (browser) => !isSignIn(await browser.open(`${tenant.issuer}/account`)),

    /** The data of a client's or a user's events of one type, once there is one. */
    eventsOf: (type, filter) =>
      waitFor(async () => {
        const query = `query ($filter: AuditFilter) { auditEvents(filter: $filter) { nodes { data } } }`;
        const types = [`grantlog.${type}.v1`];
        const { data } = await tenant.graphql(query, { filter: { types, ...filter } });
        const { nodes } = data.auditEvents;
        return nodes.length > 0 && nodes.map((node) => node.data);
      }),
  };
  stage.user = await stage.newUser();
  return stage;
}
