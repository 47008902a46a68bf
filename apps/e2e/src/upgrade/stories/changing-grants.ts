import assert from 'node:assert/strict';
import { createApp, signIn } from './browser.ts';
import { createClient, createUser, expectTokens, ownToken, refreshing } from './steps.ts';
import { refusalOf, tokensFor } from './steps.ts';
import { story } from './story.ts';

export const keptRefreshTokens = story({
  name: 'a refresh token that does not rotate, and one that was rotated before',
  forwardOnly: true,
  async begin(tenant) {
    const app = await createApp(tenant);
    const rotated = await signIn(tenant, app, await createUser(tenant));
    const kept = await tokensFor(tenant, app, refreshing(rotated));
    await tenant.mutate('updateClient', { id: app.id, rotateRefreshTokens: false });
    await tokensFor(tenant, app, refreshing(kept));
    return { app, rotated, kept };
  },
  async finish(tenant, { app, rotated, kept }) {
    const { refresh_token } = await tokensFor(tenant, app, refreshing(kept));
    assert.equal(refresh_token, kept.refresh_token);
    assert.equal(await refusalOf(tenant, app, refreshing(rotated)), 'invalid_grant');
  },
});

export const apiEpochs = story({
  name: 'tokens from before and after an API was defined again',
  forwardOnly: true,
  async begin(tenant) {
    const resource = 'https://api.test';
    const client = await createClient(tenant, { audience: [resource] });
    await tenant.mutate('createApi', { resource, name: 'First' });
    const earlier = await ownToken(tenant, client);
    await tenant.mutate('deleteApi', { resource });
    await tenant.mutate('createApi', { resource, name: 'Second' });
    return { client, earlier, later: await ownToken(tenant, client) };
  },
  async finish(tenant, { client, earlier, later }) {
    await expectTokens(tenant, client, 'inactive', { earlier });
    await expectTokens(tenant, client, 'active', { later });
  },
});
