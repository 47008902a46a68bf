import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { sql } from '../audit/test-helpers/store-contents.ts';
import { waitFor } from '../harness/index.ts';
import { createStage, roamingBrowser } from '../pages/test-helpers/stage.ts';
import { dataOf, mutate, signIn, startReceiver, unique } from './test-helpers/furnished.ts';
import { tokenVerdict } from './test-helpers/replicas.ts';

let stage, tenant, app, legacy;

beforeAll(async () => {
  stage = await createStage();
  ({ tenant } = stage);
  app = await stage.newClient({ firstParty: true });
  legacy = await stage.newClient({ grantTypes: ['PASSWORD', 'REFRESH_TOKEN'], scopes: SCOPES });
});

const SCOPES = ['openid', 'email', 'read'];
const SESSIONS = `query ($userId: ID, $first: Int, $after: String) {
  sessions(userId: $userId, first: $first, after: $after) {
    nodes { id user { id } signedInAt expiresAt ipAddress clientIds }
    pageInfo { hasNextPage endCursor }
  }
}`;
const pageOf = async (variables) => (await dataOf(tenant.graphql(SESSIONS, variables))).sessions;
const idsOf = async (variables) => (await pageOf(variables)).nodes.map(({ id }) => id);
const fieldsOf = async ({ id }, fields) =>
  (await dataOf(tenant.graphql(`query ($id: ID!) { user(id: $id) { ${fields} } }`, { id }))).user;

async function newSession(user, client = app) {
  const browser = roamingBrowser();
  const tokens = await stage.signIn(browser, client, {}, user);
  return { browser, tokens, id: tokens.claims.sid };
}

describe('sessions', () => {
  test('lists each browser once, the latest sign-in first, by any sub', async () => {
    const user = await stage.newUser({ id: `auth0|${unique()}@example.com` });
    const [first, second] = [await newSession(user), await newSession(user)];
    const strangers = await newSession(stage.user);
    const other = await stage.newClient({ firstParty: true });
    await stage.signIn(first.browser, other, { prompt: 'login' }, user);

    const { nodes } = await pageOf({ userId: user.id });
    expect(nodes).toMatchObject([
      { id: first.id, user: { id: user.id }, clientIds: [app.id, other.id].sort() },
      { id: second.id, clientIds: [app.id], ipAddress: expect.any(String) },
    ]);
    expect(nodes[0].expiresAt > nodes[0].signedInAt).toBe(true);
    expect(await idsOf({ first: 3 })).toEqual([first.id, strangers.id, second.id]);
  });

  test('pages past those that have ended', async () => {
    const user = await stage.newUser();
    const all = [];
    for (let count = 0; count < 4; count += 1) all.push((await newSession(user)).id);
    for (const id of all.slice(1, 3)) await mutate(tenant, 'revokeSession', { id });

    const { nodes, pageInfo } = await pageOf({ userId: user.id, first: 1 });
    expect([nodes[0].id, pageInfo.hasNextPage]).toEqual([all[3], true]);
    expect(await pageOf({ userId: user.id, first: 1, after: pageInfo.endCursor })).toMatchObject({
      nodes: [{ id: all[0] }],
      pageInfo: { hasNextPage: false },
    });
  });

  test('gives up a page among thousands that are not live, and goes on from there', async () => {
    const user = await stage.newUser();
    const { id } = await newSession(user);
    await sql(
      `INSERT INTO audit_sessions
       SELECT $1, 'gone' || n, $2, 'gone' || n, NULL, now() + interval '1 minute', now() + interval '1 hour'
       FROM generate_series(1, 2100) n`,
      [tenant.id, user.id],
    );
    const { nodes, pageInfo } = await pageOf({ userId: user.id });
    expect([nodes, pageInfo.hasNextPage]).toEqual([[], true]);
    expect(await idsOf({ userId: user.id, after: pageInfo.endCursor })).toEqual([id]);
    await sql('DELETE FROM audit_sessions WHERE tenant_id = $1 AND user_id = $2', [
      tenant.id,
      user.id,
    ]);
  });

  test.each([
    ['revokeUserTokens', ({ id }) => ({ id })],
    ['disableUser', ({ id }) => ({ id })],
    ['eraseUser', ({ id }) => ({ id })],
    ['setUserPassword', ({ id }) => ({ id, password: 'another passphrase' })],
  ])('leaves out those that %s revoked', async (name, inputFor) => {
    const user = await stage.newUser();
    await newSession(user);
    await mutate(tenant, name, inputFor(user));
    expect(await idsOf({ userId: user.id })).toEqual([]);
  });

  test('leaves out those that revokeTenantTokens revoked', async () => {
    await newSession(stage.user);
    await dataOf(tenant.graphql('mutation { revokeTenantTokens { __typename } }'));
    const { id } = await newSession(stage.user);
    expect(await idsOf({})).toEqual([id]);
  });
});

describe('revokeSession', () => {
  test('signs one browser out, tells its client, names the key, and can be repeated', async () => {
    const receiver = await startReceiver();
    try {
      const client = await stage.newClient({ backchannelLogoutUri: receiver.url });
      const user = await stage.newUser();
      const [revoked, kept] = [await newSession(user, client), await newSession(user, client)];
      const revoke = () => mutate(tenant, 'revokeSession', { id: revoked.id }, 'id');
      expect([await revoke(), await revoke()]).toEqual([{ id: revoked.id }, { id: revoked.id }]);

      expect(await stage.isSignedIn(revoked.browser)).toBe(false);
      expect(await stage.isSignedIn(kept.browser)).toBe(true);
      expect(await stage.isActive(revoked.tokens.access_token)).toBe(true);
      expect(await idsOf({ userId: user.id })).toEqual([kept.id]);
      expect(await stage.eventsOf('session.ended', { userId: user.id })).toMatchObject([
        { sessionId: revoked.id, reason: 'tenant_request', actor: { type: 'apiKey' } },
      ]);
      const grants = `{ grants(userId: "${user.id}") { nodes { sessionId } } }`;
      expect((await dataOf(tenant.graphql(grants))).grants.nodes).toEqual([
        { sessionId: kept.id },
        { sessionId: revoked.id },
      ]);
      const form = new URLSearchParams(await waitFor(() => receiver.bodies[0]));
      expect(decodeJwt(form.get('logout_token')).sid).toBe(revoked.id);
    } finally {
      receiver.close();
    }
  });

  test('does not find an unknown id', async () => {
    const { errors } = await tenant.graphql(
      'mutation { revokeSession(input: { id: "x" }) { id } }',
    );
    expect(errors[0].extensions.code).toBe('NOT_FOUND');
  });
});

test('lastSignInAt follows the page and the password grant, and nothing else', async () => {
  const user = await stage.newUser();
  const read = () => fieldsOf(user, 'lastSignInAt updatedAt');
  const before = await read();
  expect(before.lastSignInAt).toBeNull();

  const { refresh_token } = await signIn(tenant, legacy, user);
  const byGrant = await read();
  expect(byGrant).toEqual({ ...before, lastSignInAt: expect.any(String) });
  const refresh = { grant_type: 'refresh_token', refresh_token };
  expect((await tenant.post('/token', refresh, legacy)).status).toBe(200);
  await expect(signIn(tenant, legacy, { ...user, password: 'wrong' })).rejects.toThrow();
  expect(await read()).toEqual(byGrant);

  const { browser } = await newSession(user);
  const byPage = await read();
  expect(byPage.lastSignInAt > byGrant.lastSignInAt).toBe(true);
  await browser.open(stage.request(app));
  expect(await read()).toEqual({ ...before, lastSignInAt: byPage.lastSignInAt });
});

describe('a throttle', () => {
  const form = (username, password) => ({ grant_type: 'password', username, password });
  const verdict = (login, password) => tokenVerdict(tenant, legacy, form(login, password));
  async function throttle(login) {
    for (let count = 0; count < 10; count += 1) {
      await tenant.post('/token', form(login, 'wrong'), legacy);
    }
  }

  test('is lifted for both names, in any spelling, after the secret was rotated', async () => {
    const username = `sam-${unique()}`;
    const user = await stage.newUser({ username });
    await dataOf(tenant.graphql('mutation { rotateTenantSecret { __typename } }'));
    expect(await fieldsOf(user, 'throttledUntil')).toEqual({ throttledUntil: null });
    await throttle(username.replace('s', ' Ｓ'));
    const { throttledUntil } = await fieldsOf(user, 'throttledUntil');
    expect(Date.parse(throttledUntil)).toBeGreaterThan(Date.now());
    await throttle(user.email.toUpperCase());
    expect(await verdict(username, user.password)).toMatch(/^429/);

    expect(
      await mutate(tenant, 'liftUserThrottle', { id: user.id }, 'user { throttledUntil }'),
    ).toEqual({ user: { throttledUntil: null } });
    expect(await verdict(username, user.password)).toBe('ok');
    expect(await verdict(user.email, user.password)).toBe('ok');
    expect(await stage.eventsOf('throttle.lifted', { userId: user.id })).toMatchObject([
      { actor: { type: 'apiKey' } },
    ]);
  });

  test('on the username is lifted when the user changes their own password', async () => {
    const username = `kim-${unique()}`;
    const user = await stage.newUser({ username });
    const { browser } = await newSession(user);
    await throttle(username);
    expect(await verdict(username, user.password)).toMatch(/^429/);
    const password = 'another passphrase';
    await browser.press(await browser.open(`${tenant.issuer}/account`), 'Change password', {
      current_password: user.password,
      new_password: password,
      repeated_password: password,
    });
    expect(await verdict(username, password)).toBe('ok');
  });

  test('is lifted by a new password', async () => {
    const user = await stage.newUser();
    await throttle(user.email);
    expect(await verdict(user.email, user.password)).toMatch(/^429/);
    const password = 'another passphrase';
    await mutate(tenant, 'setUserPassword', { id: user.id, password, revoke: false });
    expect(await verdict(user.email, password)).toBe('ok');
  });
});
