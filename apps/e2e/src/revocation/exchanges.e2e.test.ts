import { beforeAll, describe, expect, test } from '@jest/globals';
import { waitFor } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { createStage } from '../pages/test-helpers/stage.ts';

const ACCESS_TOKEN = 'urn:ietf:params:oauth:token-type:access_token';
const AUDIENCE = 'https://notes.example.com';
const HS256 = { accessTokenAlgorithm: 'HS256' };

let stage, portal;

beforeAll(async () => {
  stage = await createStage();
  portal = await stage.newClient({ name: 'Portal', firstParty: true });
});

const exchanger = (from, input = {}) =>
  stage.newClient({
    grantTypes: ['TOKEN_EXCHANGE', 'AUTHORIZATION_CODE', 'CLIENT_CREDENTIALS'],
    exchange: { subjectClientIds: from.map(({ id }) => id), audiences: [AUDIENCE] },
    ...input,
  });

async function granted(client, form) {
  const { body } = await stage.tenant.post('/token', form, client);
  expect(body).toHaveProperty('access_token');
  return body.access_token;
}

const exchange = (client, subject_token, actor_token) =>
  granted(client, {
    grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
    audience: AUDIENCE,
    subject_token,
    subject_token_type: ACCESS_TOKEN,
    actor_token,
    actor_token_type: actor_token && ACCESS_TOKEN,
  });
const ownToken = (client) => granted(client, { grant_type: 'client_credentials' });

async function person(client = portal) {
  const [browser, user] = [new UserAgent(), await stage.newUser()];
  const tokens = await stage.signIn(browser, client, { scope: 'notes' }, user);
  return { browser, user, token: tokens.access_token, refresh_token: tokens.refresh_token };
}

const statesOf = (...tokens) => Promise.all(tokens.map(stage.isActive));

async function withdraw(user, client) {
  const query = `mutation ($input: WithdrawConsentInput!) { withdrawConsent(input: $input) { __typename } }`;
  const input = { userId: user.id, clientId: client.id };
  expect((await stage.tenant.graphql(query, { input })).errors).toBeUndefined();
}

const causeOf = (token) =>
  waitFor(async () => {
    const query = `query ($token: String!) { explainToken(token: $token) { reason endedBy { type } } }`;
    const { reason, endedBy } = (await stage.tenant.graphql(query, { token })).data.explainToken;
    return endedBy && `${reason} ${endedBy.type}`;
  });

describe('revoking an app', () => {
  test('on the account page revokes what it got by exchange, and all that came of that', async () => {
    const first = await exchanger([portal], { name: 'Gateway' });
    const middle = await exchanger([first], { name: 'Indexer' });
    const last = await exchanger([middle]);
    const [{ browser, token }, bystander] = [await person(), await person()];
    const one = await exchange(first, token);
    const two = await exchange(middle, one, await ownToken(middle));
    const three = await exchange(last, two);
    const others = await exchange(middle, await exchange(first, bystander.token));

    const page = await browser.open(`${stage.issuer}/account`);
    expect(page.text).toContain('Indexer');
    const after = await browser.press(page, 'Revoke', { client_id: middle.id });
    expect(await statesOf(token, one, others)).toEqual([true, true, true]);
    expect(await statesOf(two, three)).toEqual([false, false]);
    expect(after.text).toContain('Gateway');
    expect(after.text).not.toContain('Indexer');
    expect(await causeOf(three)).toBe('consent_withdrawn grantlog.consent.withdrawn.v1');
  });

  test('leaves a later exchange to the tenant, and can be done again', async () => {
    const app = await exchanger([portal]);
    const { browser, user, token } = await person();
    const before = await exchange(app, token);
    await withdraw(user, app);
    const later = await exchange(app, token);
    expect(await statesOf(before, later)).toEqual([false, true]);
    const silent = await browser.open(stage.request(app, { scope: 'notes', prompt: 'none' }));
    expect(silent.callback.searchParams.get('error')).toBe('consent_required');
    await withdraw(user, app);
    expect(await statesOf(later, token)).toEqual([false, true]);
  });

  test.each([
    ['consent_withdrawn grantlog.consent.withdrawn.v1', withdraw],
    ['user_cut_off grantlog.user.disabled.v1', ({ id }) => stage.mutate('disableUser', { id })],
  ])('revokes the tokens in which the user is the actor: %s', async (cause, revoke) => {
    const app = await exchanger([portal]);
    const [subject, actor] = [await person(), await person(app)];
    const acting = await exchange(app, subject.token, actor.token);
    const [onward, plain] = [await exchange(app, acting), await exchange(app, subject.token)];
    await revoke(actor.user, app);
    expect(await statesOf(acting, onward, plain)).toEqual([false, false, true]);
    expect(await causeOf(onward)).toBe(cause);
  });
});

describe("a client's signing secret", () => {
  const update = ({ id }, tokens) => stage.mutate('updateClient', { id, ...tokens });

  test.each([
    ['rotated', ({ id }) => stage.mutate('rotateClientSigningSecret', { id })],
    [
      'dropped and made anew',
      async (app) => {
        await update(app, { accessTokenAlgorithm: 'ES256' });
        await update(app, HS256);
      },
    ],
  ])('takes its tokens with it when it is %s, and no others', async (_, replace) => {
    const grantTypes = ['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'CLIENT_CREDENTIALS'];
    const app = await stage.newClient({ grantTypes });
    const api = await exchanger([app]);
    const byTenantKey = await ownToken(app);
    await update(app, { ...HS256, accessTokenFormat: 'OPAQUE' });
    const opaque = await ownToken(app);
    await update(app, { accessTokenFormat: 'JWT' });
    const { token, refresh_token } = await person(app);
    const [own, ofSigned] = [await ownToken(app), await exchange(api, token)];
    const ofOpaque = await exchange(api, opaque);

    await replace(app);
    expect(await statesOf(token, own, ofSigned)).toEqual([false, false, false]);
    expect(await statesOf(byTenantKey, opaque, ofOpaque)).toEqual([true, true, true]);
    expect(await causeOf(own)).toBe('key_revoked grantlog.client.updated.v1');
    expect(await causeOf(ofSigned)).toBe('original_token_ended grantlog.client.updated.v1');

    const renewed = await granted(app, { grant_type: 'refresh_token', refresh_token });
    const ofRenewed = await exchange(api, renewed);
    expect(await statesOf(renewed, ofRenewed)).toEqual([true, true]);
    await replace(app);
    expect(await statesOf(renewed, ofRenewed)).toEqual([false, false]);
  });
});
