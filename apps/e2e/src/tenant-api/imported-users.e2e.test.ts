import { randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { waitFor } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { createStage, fieldsOf } from '../pages/test-helpers/stage.ts';
import { dataOf, mutate, operator, signIn, startReceiver } from './test-helpers/furnished.ts';
import { unique, versatileClient } from './test-helpers/furnished.ts';
import { codesOf } from './test-helpers/operations.ts';

const password = 'plum-kettle-47';
const REPORT = 'created existing groupsCreated problems { index field message }';
const EXPORT = `query ($first: Int, $after: String, $withHashes: Boolean, $tenant: String) {
  exportUsers(first: $first, after: $after, withHashes: $withHashes, tenant: $tenant) { users nextCursor }
}`;
let stage, tenant, client;

beforeAll(async () => {
  stage = await createStage();
  tenant = stage.tenant;
  client = await tenant.createClient(versatileClient());
});

const importRows = (users) => mutate(tenant, 'importUserBatch', { users }, REPORT);
const userInfo = async ({ access_token }) =>
  (await tenant.post('/userinfo', { access_token })).body;
const passwordGrant = async (username, given) =>
  (await tenant.post('/token', { grant_type: 'password', username, password: given }, client)).body;

describe('a sub from another server', () => {
  test.each(['auth0|sam@example.com', `f:${randomUUID()}:1042`])(
    '%s names the user in UserInfo and the API, and is in no event',
    async (id) => {
      const email = `${unique()}@example.com`;
      const selection = 'user { id storedId }';
      const { user } = await mutate(tenant, 'createUser', { id, email, password }, selection);
      expect(user.id).toBe(id);
      const tokens = await signIn(tenant, client, { email, password });
      expect((await userInfo(tokens)).sub).toBe(id);

      const query = `query ($id: ID!) {
        user(id: $id) { id }
        consents(userId: $id) { nodes { clientId } }
        grants(userId: $id) { nodes { userId } }
        auditEvents(filter: { userId: $id }) { nodes { type data } }
      }`;
      await waitFor(async () => (await dataOf(tenant.graphql(query, { id }))).grants.nodes[0]);
      await stage.eventsOf('user.created', { userId: id });
      for (const name of [id, user.storedId]) {
        const { auditEvents, ...found } = await dataOf(tenant.graphql(query, { id: name }));
        expect(found).toEqual({
          user: { id },
          consents: { nodes: [{ clientId: client.id }] },
          grants: { nodes: [{ userId: user.storedId }] },
        });
        expect(JSON.stringify(auditEvents)).toContain(user.storedId);
        expect(JSON.stringify(auditEvents)).not.toContain(id);
      }
      await mutate(tenant, 'revokeUserTokens', { id });
      expect(await stage.isActive(tokens.access_token)).toBe(false);
      expect(await mutate(tenant, 'eraseUser', { id }, 'id')).toEqual({ id });
      expect((await importRows([{ id, email }])).problems).toEqual([
        { index: 0, field: 'id', message: 'id belonged to a user who was erased' },
      ]);
    },
  );

  test('is understood in id_token_hint, and is sent in a logout token', async () => {
    const receiver = await startReceiver();
    try {
      const app = await stage.newClient({ backchannelLogoutUri: receiver.url });
      const [browser, user] = [new UserAgent(), await stage.newUser({ id: 'urn:user:7' })];
      const { id_token: id_token_hint } = await stage.signIn(browser, app, {}, user);
      const silent = await browser.open(stage.request(app, { prompt: 'none', id_token_hint }));
      expect(fieldsOf(silent.callback)).toHaveProperty('code');
      await browser.open(stage.address('/logout', { id_token_hint }));
      const body = await waitFor(() => receiver.bodies[0]);
      expect(decodeJwt(new URLSearchParams(body).get('logout_token')).sub).toBe('urn:user:7');
    } finally {
      receiver.close();
    }
  });
});

test('a user with no password cannot sign in until an admin sets one', async () => {
  const input = { username: unique(), withoutPassword: true };
  const { user } = await mutate(tenant, 'createUser', input, 'user { id hasPassword }');
  expect(user.hasPassword).toBe(false);
  expect((await passwordGrant(input.username, password)).error).toBe('invalid_grant');
  const set = await mutate(
    tenant,
    'setUserPassword',
    { id: user.id, password },
    'user { hasPassword }',
  );
  expect(set.user.hasPassword).toBe(true);
  expect(await passwordGrant(input.username, password)).toHaveProperty('access_token');
});

test('importUsers takes users with no password, no e-mail address or an empty name', async () => {
  const blanks = [undefined, null, ''];
  const rows = blanks.map((it) => ({ username: unique(), email: it, name: it, passwordHash: it }));
  const selection = 'users { hasPassword hasEmail name }';
  const { users } = await mutate(tenant, 'importUsers', { users: rows }, selection);
  expect(users).toEqual(rows.map(() => ({ hasPassword: false, hasEmail: false, name: null })));
  expect((await passwordGrant(rows[2].username, password)).error).toBe('invalid_grant');
});

test('a user with no e-mail address has no such claim, and is shown by their username', async () => {
  const username = unique();
  await importRows([{ id: username, username, name: '', password }]);
  const shown = await dataOf(tenant.graphql(`{ user(id: "${username}") { email hasEmail name } }`));
  expect(shown.user).toEqual({ email: '', hasEmail: false, name: null });
  const tokens = await signIn(tenant, client, { email: username, password });
  expect(await userInfo(tokens)).toEqual({ sub: username });
  expect((await passwordGrant(' ', password)).error).toBe('invalid_grant');

  const browser = new UserAgent();
  await stage.signIn(browser, await stage.newClient(), {}, { username, password });
  const page = await browser.open(`${tenant.issuer}/account`);
  expect(page.text).toContain(username);
  const chosen = { new_password: 'a newer one', repeated_password: 'a newer one' };
  await browser.press(page, 'Change password', { current_password: password, ...chosen });
  expect(await passwordGrant(username, 'a newer one')).toHaveProperty('access_token');
});

test('text that cannot be stored is a problem of its row, and does not fail the batch', async () => {
  const rows = [{ username: 'a\0' }, { username: unique() }, { username: 'b', '\ud800': 1 }];
  expect(await importRows(rows)).toMatchObject({
    created: 1,
    problems: [{ index: 0, field: 'username' }, { index: 2 }],
  });
});

describe('an export', () => {
  test('gives each user once, page by page, and no hash', async () => {
    await importRows([1, 2, 3].map(() => ({ username: unique() })));
    const whole = (await dataOf(tenant.graphql(EXPORT))).exportUsers;
    const paged = [];
    for (let after; after !== null;) {
      const page = (await dataOf(tenant.graphql(EXPORT, { first: 2, after }))).exportUsers;
      paged.push(...page.users);
      after = page.nextCursor;
    }
    expect({ users: paged, nextCursor: null }).toEqual(whole);
    expect(paged.length).toBeGreaterThan(3);
    expect(JSON.stringify(paged)).not.toContain('$argon2');
  });

  test('has hashes only for the operator, and the audit trail shows it', async () => {
    const asked = { withHashes: true, tenant: tenant.slug };
    expect(codesOf(await tenant.graphql(EXPORT, asked))).toEqual(['FORBIDDEN']);
    expect(codesOf(await tenant.graphql(EXPORT, { tenant: 'another' }))).toEqual(['FORBIDDEN']);
    expect(codesOf(await operator.graphql(EXPORT))).toEqual(['BAD_USER_INPUT']);
    const { users } = (await dataOf(operator.graphql(EXPORT, asked))).exportUsers;
    const hashes = users.filter(({ passwordHash }) => passwordHash?.startsWith('$argon2id$'));
    expect(hashes.map(({ id }) => id)).toContain(stage.user.id);
    expect(await stage.eventsOf('password.exported')).toMatchObject([
      { count: hashes.length, actor: { type: 'operator' } },
    ]);
  });
});
