import { beforeAll, describe, expect, test } from '@jest/globals';
import { ask, codeOf, mutate, sha256 } from '../audit/test-helpers/scenario.ts';
import { sql } from '../audit/test-helpers/store-contents.ts';
import { ticketIn } from '../harness/console-tab.ts';
import { createTenant, giveDomain, graphql, moveIssuer, server } from '../harness/index.ts';
import { enrolTotp, passSecondFactor } from '../harness/totp.ts';
import { dataOf, operator } from '../tenant-api/test-helpers/furnished.ts';
import { linkTicketOf, newAdmin, newTab, setRole } from './test-helpers/admins.ts';
import { tabWithKey, viewerOf } from './test-helpers/admins.ts';

const newTenant = () => createTenant({ signingAlgorithms: ['ES256'] });
const verdictOf = async (tab) => codeOf(await tab.graphql('{ tenant { id } }')) ?? 'ok';
const messageOf = ({ errors }) => errors?.[0].message;

let tenant, owner;
beforeAll(async () => {
  tenant = await newTenant();
  owner = await newAdmin(tenant, 'ADMIN', { name: 'Olive Owner' });
});

describe('admins', () => {
  test('are listed, searched and paged, and show on the user', async () => {
    const reader = await newAdmin(tenant, 'READ_ONLY', { username: 'Rita_100' });
    const plain = await tenant.createUser({ claims: { adminRole: 'ADMIN', roles: ['admin'] } });
    const listed = (args) =>
      ask(tenant, `admins(${args}) { nodes { user { id } } pageInfo { endCursor } }`);
    const idsOf = async (args) => (await listed(args)).nodes.map(({ user }) => user.id);
    const { endCursor } = (await listed('first: 1')).pageInfo;
    expect(await idsOf(`after: "${endCursor}"`)).toEqual([reader.id]);
    expect(await idsOf('search: "olive"')).toEqual([owner.id]);
    expect(await idsOf('search: "_"')).toEqual([reader.id]);
    expect(await idsOf('role: ADMIN')).toEqual([owner.id]);
    const { nodes } = await ask(tenant, 'users { nodes { adminRole } }');
    expect(nodes.map(({ adminRole }) => adminRole)).toEqual(['ADMIN', 'READ_ONLY', null]);

    expect(codeOf(await setRole(tenant, 'addAdmin', reader.id, 'ADMIN'))).toBe('CONFLICT');
    expect(codeOf(await setRole(tenant, 'changeAdminRole', plain.id, 'ADMIN'))).toBe('NOT_FOUND');
  });

  test.each(['removeAdmin', 'disableUser', 'eraseUser'])('%s refuses the last', async (name) => {
    const query = `mutation { ${name}(input: { id: "${owner.id}" }) { __typename } }`;
    expect((await tenant.graphql(query)).errors).toMatchObject([
      { message: expect.stringContaining('last admin'), extensions: { code: 'CONFLICT' } },
    ]);
  });
});

describe('signing in at the issuer', () => {
  test('tells a user with no role so, and lets them use another account', async () => {
    const { email, password } = await tenant.createUser();
    const tab = newTab();
    const first = await tab.visitIssuer(tenant.slug);
    expect(first.text).toContain('to open the console');
    const refusal = await tab.browser.signIn(first, { username: email, password });
    expect(refusal.status).toBe(403);
    expect(refusal.text).toMatch(RegExp(`no access to the console.*${email}`, 's'));
    const other = await tab.browser.open(refusal.links.get('Use another account'));
    const { callback } = await tab.browser.signIn(other, owner);
    await dataOf(tab.signIn({ ticket: ticketIn(callback) }));
    expect((await viewerOf(tab)).id).toBe(owner.id);
  });

  test('gives a ticket that works once, in the browser that began, and is no cookie', async () => {
    const [tab, other] = [newTab(), newTab()];
    const ticket = await tab.ticketOf(tenant.slug, owner);
    expect(messageOf(await other.signIn({ ticket }))).toMatch(/another browser/);
    await other.visitIssuer(tenant.slug);
    expect(messageOf(await other.signIn({ ticket }))).toMatch(/another browser/);
    const cookie = `grantlog_console_${new URL(server.url).port}=${ticket}`;
    const headers = { ...tab.headers(), cookie };
    expect(await viewerOf(Object.assign(newTab(), { headers: () => headers }))).toBeNull();

    await dataOf(tab.signIn({ ticket }));
    expect(messageOf(await tab.signIn({ ticket }))).toMatch(/has been used/);
    expect(await verdictOf(tab)).toBe('ok');
  });

  test('gives a ticket that expires, and that goes with the role', async () => {
    const admin = await newAdmin(tenant, 'READ_ONLY');
    const tab = newTab();
    const late = await tab.ticketOf(tenant.slug, admin);
    const age = "UPDATE console_sessions SET expires_at = expires_at - interval '1 minute'";
    await sql(`${age} WHERE hash = $1`, [sha256(late)]);
    expect(codeOf(await tab.signIn({ ticket: late }))).toBe('UNAUTHENTICATED');
    const ticket = await tab.ticketOf(tenant.slug, admin);
    await mutate(tenant, 'removeAdmin', { id: admin.id });
    expect(codeOf(await tab.signIn({ ticket }))).toBe('UNAUTHENTICATED');
  });

  test("works on the tenant's own domain, with a second factor", async () => {
    const before = await newTenant();
    const { name, url } = await giveDomain(server, before);
    const moved = await moveIssuer(before, name);
    const admin = await newAdmin(moved);
    const app = await enrolTotp(newTab().browser, moved.issuer, admin);
    const tab = newTab();
    const asked = await tab.browser.signIn(await tab.visitIssuer(moved.slug), admin);
    expect([asked.url.origin, asked.callback]).toEqual([url, undefined]);
    const { callback } = await passSecondFactor(tab.browser, asked, app);
    await dataOf(tab.signIn({ ticket: ticketIn(callback) }));
    const policy = '{ signIn: { secondFactor: REQUIRED } }';
    await dataOf(tab.graphql(`mutation { updateTenant(input: ${policy}) { __typename } }`));
    expect(await verdictOf(tab)).toBe('ok');
  });

  test('starts from the console, and says what is wrong with a slug or a challenge', async () => {
    const { browser } = newTab();
    const { callback } = await browser.open(`${tenant.issuer}/sign-in/console`);
    expect(callback.href).toBe(`${server.url}/console?tenant=${tenant.slug}`);
    expect((await browser.open(`${tenant.issuer}/sign-in/console?challenge=x`)).status).toBe(400);
    const begin = 'mutation { beginConsoleSignIn(input: { slug: "no such" }) { url } }';
    expect(messageOf(await newTab().graphql(begin))).toBe('slug names no tenant');
  });
});

describe("a named admin's session", () => {
  const byKey = (name) => (admin) => mutate(tenant, name, { id: admin.id });
  test.each([
    [
      'their role is removed',
      byKey('removeAdmin'),
      ({ id }) => setRole(tenant, 'addAdmin', id, 'ADMIN'),
    ],
    ['they are disabled', byKey('disableUser'), byKey('enableUser')],
    ['they are erased', byKey('eraseUser'), null],
    ['their tokens are revoked', byKey('revokeUserTokens'), null],
    [
      'they sign out at the issuer',
      async (_, { browser }) =>
        browser.press(await browser.open(`${tenant.issuer}/logout`), 'Sign out'),
      null,
    ],
    [
      'their session at the issuer is revoked',
      async ({ id }) => {
        const { nodes } = await ask(tenant, `sessions(userId: "${id}") { nodes { id } }`);
        await mutate(tenant, 'revokeSession', nodes[0]);
      },
      null,
    ],
  ])('ends for good when %s', async (_, end, undo) => {
    const admin = await newAdmin(tenant);
    const tab = await newTab().signInAs(tenant.slug, admin);
    expect(await verdictOf(tab)).toBe('ok');
    await end(admin, tab);
    await undo?.(admin);
    expect([await verdictOf(tab), await viewerOf(tab)]).toEqual(['UNAUTHENTICATED', null]);
  });

  test('has a new role at once, and its subscription sends nothing after a removal', async () => {
    const admin = await newAdmin(tenant);
    const tab = await newTab().signInAs(tenant.slug, admin);
    await dataOf(setRole(tenant, 'changeAdminRole', admin.id, 'AUDIT_ONLY'));
    expect(await verdictOf(tab)).toBe('FORBIDDEN');

    const stream = await fetch(`${server.url}/graphql`, {
      method: 'POST',
      headers: { ...tab.headers(), accept: 'text/event-stream' },
      body: JSON.stringify({ query: 'subscription { auditEvents { type } }' }),
    });
    expect(stream.status).toBe(200);
    await mutate(tenant, 'removeAdmin', { id: admin.id });
    const sent = await stream.text();
    expect(sent).toContain('The console session has ended');
    expect(sent).not.toContain('admin.removed');
  });

  test('ends when the tenant begins to require a second factor that it lacks', async () => {
    const strict = await newTenant();
    const admin = await newAdmin(strict);
    const tab = await newTab().signInAs(strict.slug, admin);
    const policy = '{ signIn: { secondFactor: REQUIRED } }';
    await dataOf(tab.graphql(`mutation { updateTenant(input: ${policy}) { __typename } }`));
    expect(await verdictOf(tab)).toBe('UNAUTHENTICATED');
    const page = await tab.browser.signIn(await tab.visitIssuer(strict.slug), admin);
    expect(page.callback).toBeUndefined();
  });
});

describe("a key's session", () => {
  test("has the key's role and name, makes no link, and ends with the key", async () => {
    const { createApiKey } = await dataOf(
      tenant.graphql(`mutation {
        createApiKey(input: { name: "Support", role: READ_ONLY }) { secret apiKey { id } }
      }`),
    );
    const { secret, apiKey } = createApiKey;
    const tab = await tabWithKey(secret);
    const viewer = { kind: 'API_KEY', id: apiKey.id, name: 'Support', role: 'READ_ONLY' };
    expect(await viewerOf(tab)).toMatchObject(viewer);
    expect(await viewerOf({ graphql: (query) => graphql(secret, query) })).toMatchObject(viewer);
    expect(codeOf(await tab.graphql('mutation { createConsoleLink { url } }'))).toBe('FORBIDDEN');
    const ticket = await linkTicketOf(secret);

    await mutate(tenant, 'revokeApiKey', apiKey);
    expect(await verdictOf(tab)).toBe('UNAUTHENTICATED');
    expect(codeOf(await tab.signIn({ ticket }))).toBe('UNAUTHENTICATED');
    expect(codeOf(await tab.signIn({ key: secret }))).toBe('UNAUTHENTICATED');
  });

  test('ends for good when the tenant is suspended, and when it is deleted', async () => {
    const { id, apiKey } = await newTenant();
    const tab = await tabWithKey(apiKey);
    await mutate(operator, 'suspendTenant', { id });
    expect(messageOf(await tab.signIn({ key: apiKey }))).toBe('The tenant is suspended');
    await mutate(operator, 'resumeTenant', { id });
    expect(await verdictOf(tab)).toBe('UNAUTHENTICATED');
    await tabWithKey(apiKey, tab);
    await mutate(operator, 'deleteTenant', { id });
    expect(await verdictOf(tab)).toBe('UNAUTHENTICATED');
  });

  test('is ended by the next sign-in, which a tab that was left open cannot use', async () => {
    const stale = await tabWithKey(tenant.apiKey);
    const before = stale.headers();
    const fresh = await tabWithKey(server.operatorKey, newTab(stale.browser));
    await dataOf(fresh.graphql('{ tenants(first: 1) { nodes { id } } }'));
    const answer = await stale.graphql('{ tenants(first: 1) { nodes { id } } }');
    expect(messageOf(answer)).toMatch(/signed in for another tenant/);
    expect(await viewerOf(stale)).toMatchObject({ kind: 'OPERATOR', role: null, tenant: null });
    expect(await viewerOf(Object.assign(newTab(), { headers: () => before }))).toBeNull();
  });

  test('takes one key for each request, and only from the console', async () => {
    const attempt = (alias, key) =>
      `${alias}: signInToConsole(input: { key: "${key}" }) { __typename }`;
    const twice = `mutation { ${attempt('a', tenant.apiKey)} ${attempt('b', tenant.apiKey)} }`;
    expect(messageOf(await newTab().graphql(twice))).toMatch(/once/);
    const outside = await graphql(undefined, `mutation { ${attempt('a', tenant.apiKey)} }`);
    expect([codeOf(outside), outside.headers.get('set-cookie')]).toEqual(['FORBIDDEN', null]);
    expect(codeOf(await newTab().signIn({}))).toBe('BAD_USER_INPUT');
  });

  test('is no obstacle to a key in the same browser, even when it is stale', async () => {
    const tab = await tabWithKey(server.operatorKey);
    const headers = { ...tab.headers(), authorization: `Bearer ${tenant.apiKey}` };
    const graphiql = Object.assign(newTab(), { headers: () => headers });
    expect((await viewerOf(graphiql)).kind).toBe('API_KEY');
    await dataOf(tab.graphql('mutation { signOutOfConsole }'));
    expect(await verdictOf(graphiql)).toBe('ok');
  });
});
