import { createApp, signIn } from './browser.ts';
import { createClient, createUser, expectTokens, ownToken, tokensFor } from './steps.ts';
import { story } from './story.ts';

const AUDIENCE = 'https://archive.example.com';

export const exchangeRevocation = story({
  name: 'an exchanged token, whose app the user then revokes',
  forwardOnly: true,
  async begin(tenant) {
    const [app, user] = [await createApp(tenant), await createUser(tenant)];
    const exchanger = await createClient(tenant, {
      grantTypes: ['TOKEN_EXCHANGE'],
      scopes: ['openid', 'read'],
      exchange: { subjectClientIds: [app.id], audiences: [AUDIENCE] },
    });
    const { access_token: original } = await signIn(tenant, app, user);
    const { access_token: exchanged } = await tokensFor(tenant, exchanger, {
      grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
      subject_token: original,
      subject_token_type: 'urn:ietf:params:oauth:token-type:access_token',
      audience: AUDIENCE,
    });
    return { app, exchanger, user, original, exchanged };
  },
  async finish(tenant, { app, exchanger, user, original, exchanged }) {
    await expectTokens(tenant, exchanger, 'active', { exchanged });
    await tenant.mutate('withdrawConsent', { userId: user.id, clientId: exchanger.id });
    await expectTokens(tenant, exchanger, 'inactive', { exchanged });
    await expectTokens(tenant, app, 'active', { original });
  },
});

export const signingSecretRotation = story({
  name: 'a token signed with a secret that is then replaced',
  forwardOnly: true,
  async begin(tenant) {
    const client = await createClient(tenant, { accessTokenAlgorithm: 'HS256' });
    return { client, before: await ownToken(tenant, client) };
  },
  async finish(tenant, { client, before }) {
    await expectTokens(tenant, client, 'active', { before });
    await tenant.mutate('rotateClientSigningSecret', { id: client.id });
    await expectTokens(tenant, client, 'inactive', { before });
    await expectTokens(tenant, client, 'active', { after: await ownToken(tenant, client) });
  },
});
