import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { newAdmin, newTab, tabWithKey } from '../console/test-helpers/admins.ts';
import { createTenant, server } from '../harness/index.ts';
import { enrolTotp } from '../harness/totp.ts';
import { UserAgent } from '../harness/user-agent.ts';
import {
  dataOf,
  furnishedTenant,
  mutate,
  operator,
  startReceiver,
} from './test-helpers/furnished.ts';
import { briefly, call, codesOf, operations, variablesFor } from './test-helpers/operations.ts';

// These lists are the test's own. A field that is in neither must be closed to the operator and to
// audit-only keys, and if it is a mutation, to read-only keys.
const OPERATOR = `tenants tenantById tenantBySlug createTenant suspendTenant resumeTenant
  deleteTenant setTenantQuotas issueTenantApiKey releaseDomain health`.split(/\s+/);
const AUDIT = [
  'auditEvents',
  'auditCursor',
  'auditIsCurrent',
  'explainToken',
  'explainGrant',
  'grants',
];
const OPEN = ['viewer', 'installation'];
const SIGN_IN = ['signInToConsole', 'beginConsoleSignIn', 'signOutOfConsole'];

function rolesFor({ kind, name }) {
  if (name === 'createConsoleLink') return ['OPERATOR', 'ADMIN', 'READ_ONLY', 'AUDIT_ONLY'];
  if (OPERATOR.includes(name)) return ['OPERATOR'];
  if (name === 'exportUsers') return ['OPERATOR', 'ADMIN', 'READ_ONLY'];
  if (kind === 'mutation' || name === 'mailInbox') return ['ADMIN'];
  return AUDIT.includes(name) ? ['ADMIN', 'READ_ONLY', 'AUDIT_ONLY'] : ['ADMIN', 'READ_ONLY'];
}

const NAMING = ['resource', 'token', 'login', 'search'];
const namingSlots = ({ slots }) =>
  slots.filter(({ name, type }) => type === 'ID' || NAMING.includes(name));
const ofTenants = operations.filter(({ name }) => !OPERATOR.includes(name));
const closed = operations.filter(({ name }) => ![...OPEN, ...SIGN_IN].includes(name));
const makes = ({ name }) => /^(create|import)/.test(name);

/** A full page of a rich type, with all of it selected, costs more than a query may. */
function variablesOf({ args }, ...rest) {
  const isPaged = args.some(({ name }) => name === 'first');
  return { ...(isPaged && { first: 10 }), ...variablesFor(args, ...rest) };
}

let receiver, victim, given, keys, suspendedKey, revokedKey, cookies, plainUser, stranger;

/** Another tenant, as its key and as a named admin. */
async function newStranger() {
  const tenant = await createTenant({ signingAlgorithms: ['ES256'] });
  const tab = await newTab().signInAs(tenant.slug, await newAdmin(tenant));
  return { key: tenant.apiKey, cookie: tab.headers() };
}

beforeAll(async () => {
  receiver = await startReceiver();
  victim = await furnishedTenant(receiver.url);
  const browser = new UserAgent();
  const page = await browser.open(`${victim.tenant.issuer}/account`);
  await browser.signIn(page, { ...victim.user, username: victim.user.email });
  const { sessions } = await dataOf(victim.tenant.graphql('{ sessions { nodes { id } } }'));
  victim.handles.session = sessions.nodes[0].id;
  given = { url: receiver.url, userId: victim.user.id, clientId: victim.client.id };
  await enrolTotp(browser, victim.tenant.issuer, { ...victim.user, username: victim.user.email });
  const factors = `{ user(id: "${victim.user.id}") { factors { id } } }`;
  given.factorId = (await dataOf(victim.tenant.graphql(factors))).user.factors[0].id;
  const mail = { email: victim.user.email };
  const { mailMessage } = await mutate(victim.tenant, 'sendTestMail', mail, 'mailMessage { id }');
  victim.handles.mail = mailMessage.id;
  const keyOf = (role) =>
    mutate(victim.tenant, 'createApiKey', { name: role, role }, 'secret apiKey { id }');
  const revoked = await keyOf('ADMIN');
  await mutate(victim.tenant, 'revokeApiKey', revoked.apiKey);
  revokedKey = revoked.secret;
  keys = {
    OPERATOR: server.operatorKey,
    ADMIN: victim.tenant.apiKey,
    READ_ONLY: (await keyOf('READ_ONLY')).secret,
    AUDIT_ONLY: (await keyOf('AUDIT_ONLY')).secret,
  };
  const suspended = await createTenant({ signingAlgorithms: ['ES256'] });
  await mutate(operator, 'suspendTenant', { id: suspended.id });
  suspendedKey = suspended.apiKey;

  cookies = { OPERATOR: (await tabWithKey(server.operatorKey)).headers() };
  for (const role of ['ADMIN', 'READ_ONLY', 'AUDIT_ONLY']) {
    const admin = await newAdmin(victim.tenant, role);
    cookies[role] = (await newTab().signInAs(victim.tenant.slug, admin)).headers();
    victim.handles.admin = admin.id;
  }
  // All their cookies, and that of their session at the issuer under the console's name too.
  const issued = browser.cookies.headerFor(victim.tenant.issuer);
  const renamed = cookies.ADMIN.cookie.replaceAll(/glco_[\w-]+/g, /glse_[\w-]+/.exec(issued)[0]);
  plainUser = { ...cookies.ADMIN, cookie: `${issued}; ${renamed}` };
  stranger = await newStranger();
});
afterAll(() => receiver.close());

/** Requests that carry a good cookie, and that the console's own page did not send. */
function forgeries() {
  const without = (name, headers) =>
    Object.fromEntries(Object.entries(headers).filter(([each]) => each !== name));
  const elsewhere = { origin: 'http://127.0.0.1:1', 'sec-fetch-site': 'same-site' };
  return [
    ["an admin's cookie from another port", { ...cookies.ADMIN, ...elsewhere }],
    ["the operator's cookie from another port", { ...cookies.OPERATOR, ...elsewhere }],
    [
      'a cookie from another site',
      without('sec-fetch-site', { ...cookies.ADMIN, origin: 'https://other.example' }),
    ],
    ["a cookie without the console's header", without('grantlog-console', cookies.ADMIN)],
  ];
}

async function expectRefusals(operation, refusals) {
  const variables = variablesOf(operation, given);
  const check = async ([who, caller, ...codes]) => {
    const answer = await call(briefly(operation), caller, variables);
    const seen = [codesOf(answer), answer.data?.result ?? null, answer.headers.get('set-cookie')];
    expect([who, ...seen]).toEqual([who, codes, null, null]);
  };
  await Promise.all(refusals.map(check));
}

test.each(closed)(
  '$kind $name gives nothing without the right key or session',
  async (operation) => {
    const posing = { ...stranger.cookie, 'grantlog-console': victim.tenant.id };
    const refusals = [
      ['no key', undefined, 'UNAUTHENTICATED'],
      ['a revoked key', revokedKey, 'UNAUTHENTICATED'],
      ['an access token', victim.tokens.access_token, 'UNAUTHENTICATED'],
      ["a suspended tenant's key", suspendedKey, 'FORBIDDEN'],
      ['a plain user', plainUser, 'UNAUTHENTICATED'],
      ["another tenant's admin who names this one", posing, 'UNAUTHENTICATED'],
      ...forgeries().map((forgery) => [...forgery, 'UNAUTHENTICATED']),
    ];
    const allowed = [];
    for (const role of Object.keys(keys)) {
      const list = rolesFor(operation).includes(role) ? allowed : refusals;
      list.push([`${role} key`, keys[role], 'FORBIDDEN']);
      const isForKeys = operation.name === 'createConsoleLink';
      (isForKeys ? refusals : list).push([`${role} session`, cookies[role], 'FORBIDDEN']);
    }
    await expectRefusals(operation, refusals);

    const variables = variablesOf(operation, given);
    const admits = async ([who, caller]) => {
      const codes = codesOf(await call(operation, caller, variables));
      expect([who, codes]).not.toEqual([who, [expect.stringMatching(/FORBIDDEN|UNAUTHENTICATED/)]]);
    };
    if (operation.kind !== 'mutation') await Promise.all(allowed.map(admits));
  },
);

test.each(SIGN_IN)("%s works only from the console's own page", async (name) => {
  const callers = [['no key', undefined], ...Object.entries(keys), ...forgeries()];
  await expectRefusals(
    operations.find((each) => each.name === name),
    callers.map((caller) => [...caller, 'FORBIDDEN']),
  );
});

test.each(OPEN)('%s tells those who are refused elsewhere what it tells anyone', async (name) => {
  const operation = operations.find((each) => each.name === name);
  const { data } = await call(operation, undefined, {});
  const callers = [['a plain user', plainUser], ['a revoked key', revokedKey], ...forgeries()];
  for (const [who, caller] of [...callers, ["a suspended tenant's key", suspendedKey]]) {
    expect([who, await dataOf(call(operation, caller, {}))]).toEqual([who, data]);
  }
});

describe("another tenant's ids", () => {
  const UNKNOWN = 'NobodyHasThisId0';
  const outcomeOf = (answer, value) =>
    JSON.stringify([answer.data, codesOf(answer)]).replaceAll(value, UNKNOWN);

  /** Gives the check of whether a slot's answer for a value is not that for an id that nobody has. */
  async function recognizer(operation, caller, { path }) {
    const ask = (asked, value) => call(asked, caller, variablesOf(operation, given, path, value));
    const unknown = await ask(operation, UNKNOWN);
    // A query that is refused whole reaches no resolver, and would prove nothing.
    expect([operation.name, unknown.errors?.[0].extensions.field]).not.toEqual([
      operation.name,
      'query',
    ]);
    // Where that gets nothing, anything at all is a difference.
    const asked = (unknown.data?.result ?? null) === null ? briefly(operation) : operation;
    return async (value) =>
      outcomeOf(await ask(asked, value), value) !== outcomeOf(unknown, UNKNOWN);
  }

  /** A key tries every id everywhere. A session tries a user's, and those that the names call for. */
  function likelyHandles({ name }, { path, type }, handles) {
    const named = handles.filter(([kind]) => RegExp(kind, 'i').test(`${name} ${path}`));
    return type === 'ID' && named.length > 0
      ? handles.filter((each) => named.includes(each) || each[0] === 'user')
      : handles;
  }

  const holdings = () =>
    dataOf(
      victim.tenant.graphql(`{
        configuration
        auditEvents(first: 1000, filter: { types: ["grantlog.user.created.v1"] }) { nodes { id } }
        clients { nodes { id updatedAt } }
        users { nodes { id updatedAt roles { nodes { sources groupIds } } } }
        sessions { nodes { id } }
        admins { nodes { role user { id } } }
        apiKeys { nodes { id revokedAt } }
        signingKeys { nodes { id state } }
        webhooks { nodes { id url enabled } }
        initialAccessTokens { nodes { id } }
      }`),
    );

  test.each(['key', 'cookie'])(
    'are answered like ids that nobody has, and change nothing: by %s',
    async (way) => {
      const caller = (await newStranger())[way];
      const before = await holdings();
      const everyHandle = Object.entries(victim.handles);
      for (const operation of ofTenants.filter((each) => !makes(each))) {
        for (const slot of namingSlots(operation)) {
          const recognizes = await recognizer(operation, caller, slot);
          const handles = way === 'key' ? everyHandle : likelyHandles(operation, slot, everyHandle);
          const known = [];
          for (const [, value] of handles) {
            known.push(recognizes(value));
            // A tenant may have only a few subscriptions open.
            if (operation.kind === 'subscription') await known.at(-1);
          }
          const answers = await Promise.all(known);
          const kinds = handles.filter((_, at) => answers[at]).map(([kind]) => kind);
          expect([operation.name, slot.path, kinds]).toEqual([operation.name, slot.path, []]);
        }
      }

      // Ids are the tenant's own to choose, so another's make a new object and disturb no old one.
      const passwordHash = `$2b$04$${'a'.repeat(53)}`;
      for (const operation of ofTenants.filter(makes)) {
        for (const { path } of namingSlots(operation)) {
          for (const value of [
            victim.client.id,
            victim.user.id,
            victim.handles.resource,
            victim.handles.role,
          ]) {
            const variables = variablesOf(operation, { ...given, passwordHash }, path, value);
            const answer = await call(operation, caller, variables);
            expect(JSON.stringify(answer.data)).not.toContain(victim.name);
          }
        }
      }
      for (const operation of ofTenants.filter(({ kind }) => kind === 'query')) {
        const { data } = await call(operation, caller, variablesOf(operation, given));
        expect(JSON.stringify(data)).not.toMatch(RegExp(`${victim.name}|${victim.tenant.id}`));
      }

      // A caller who had lost their access on the way would have passed all of the above.
      await dataOf(call({ query: '{ tenant { id } }' }, caller));
      expect(await holdings()).toEqual(before);
      const form = { token: victim.tokens.access_token };
      expect((await victim.tenant.post('/introspect', form, victim.client)).body.active).toBe(true);
    },
    // Thousands of requests, on a server that other tests share.
    600_000,
  );

  test('include cursors, which every list refuses', async () => {
    const { apiKey } = await createTenant({ signingAlgorithms: ['ES256'] });
    const cursors = await dataOf(
      victim.tenant.graphql(`{
        auditEvents(first: 1) { pageInfo { endCursor } }
        clients { pageInfo { endCursor } }
      }`),
    );
    const paged = ofTenants.filter(({ args }) => args.some(({ name }) => name === 'after'));
    for (const operation of paged) {
      const { endCursor } = (cursors[operation.name] ?? cursors.clients).pageInfo;
      const variables = variablesOf(operation, given, ['after'], endCursor);
      expect(codesOf(await call(operation, apiKey, variables))).toEqual([
        expect.stringMatching(/BAD_USER_INPUT|NOT_FOUND/),
      ]);
    }
  });

  // Without this, a field for a new kind of object would pass above for want of an id to try.
  test('do work for their own tenant, in every mutation that takes one', async () => {
    const turnOf = ({ name }) => Number(/^(delete|erase)/.test(name));
    const changes = ofTenants.filter((each) => each.kind === 'mutation' && !makes(each));
    for (const operation of changes.sort((one, other) => turnOf(one) - turnOf(other))) {
      const slots = namingSlots(operation).filter(({ path }) => path.length === 2);
      const slot = slots.find(({ name }) => name === 'id') ?? slots[0];
      if (!slot) continue;
      const recognizes = await recognizer(operation, victim.tenant.apiKey, slot);
      let isKnown = false;
      const handles = likelyHandles(operation, slot, Object.entries(victim.handles));
      for (const [, value] of handles) isKnown ||= await recognizes(value);
      expect([operation.name, isKnown]).toEqual([operation.name, true]);
    }
  });
});
