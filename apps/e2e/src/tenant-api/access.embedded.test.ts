import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { createTenant, server } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import {
  dataOf,
  furnishedTenant,
  mutate,
  operator,
  startReceiver,
} from './test-helpers/furnished.ts';
import { call, codesOf, operations, variablesFor } from './test-helpers/operations.ts';

// These lists are the test's own. A field that is in neither must be closed to the operator and to
// audit-only keys, and if it is a mutation, to read-only keys.
const OPERATOR = `tenants tenantById tenantBySlug createTenant suspendTenant resumeTenant
  deleteTenant setTenantQuotas issueTenantApiKey releaseDomain`.split(/\s+/);
const AUDIT = ['auditEvents', 'auditCursor', 'auditIsCurrent', 'explainToken', 'grants'];

function rolesFor({ kind, name }) {
  if (OPERATOR.includes(name)) return ['OPERATOR'];
  if (name === 'exportUsers') return ['OPERATOR', 'ADMIN', 'READ_ONLY'];
  if (kind === 'mutation') return ['ADMIN'];
  return AUDIT.includes(name) ? ['ADMIN', 'READ_ONLY', 'AUDIT_ONLY'] : ['ADMIN', 'READ_ONLY'];
}

const NAMING = ['resource', 'token', 'login', 'search'];
const namingSlots = ({ slots }) =>
  slots.filter(({ name, type }) => type === 'ID' || NAMING.includes(name));
const ofTenants = operations.filter(({ name }) => !OPERATOR.includes(name));
const makes = ({ name }) => /^(create|import)/.test(name);

let receiver, victim, given, keys, suspendedKey, revokedKey;

beforeAll(async () => {
  receiver = await startReceiver();
  victim = await furnishedTenant(receiver.url);
  const browser = new UserAgent();
  const page = await browser.open(`${victim.tenant.issuer}/account`);
  await browser.signIn(page, { ...victim.user, username: victim.user.email });
  const { sessions } = await dataOf(victim.tenant.graphql('{ sessions { nodes { id } } }'));
  victim.handles.session = sessions.nodes[0].id;
  given = { url: receiver.url, userId: victim.user.id, clientId: victim.client.id };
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
});
afterAll(() => receiver.close());

test.each(operations)('$kind $name gives nothing without the right key', async (operation) => {
  const refusals = [
    ['no key', undefined, 'UNAUTHENTICATED'],
    ['a revoked key', revokedKey, 'UNAUTHENTICATED'],
    ['an access token', victim.tokens.access_token, 'UNAUTHENTICATED'],
    ["a suspended tenant's key", suspendedKey, 'FORBIDDEN'],
  ];
  const variables = variablesFor(operation.args, given);
  for (const [role, key] of Object.entries(keys)) {
    if (!rolesFor(operation).includes(role)) refusals.push([role, key, 'FORBIDDEN']);
    else if (operation.kind !== 'mutation') {
      const codes = codesOf(await call(operation, key, variables));
      expect([role, codes]).not.toEqual([role, ['FORBIDDEN']]);
    }
  }
  for (const [who, key, code] of refusals) {
    const answer = await call(operation, key, variables);
    expect([who, codesOf(answer), answer.data?.result ?? null]).toEqual([who, [code], null]);
  }
});

describe("another tenant's ids", () => {
  const UNKNOWN = 'NobodyHasThisId0';
  const outcomeOf = (answer, value) =>
    JSON.stringify([answer.data, codesOf(answer)]).replaceAll(value, UNKNOWN);

  /** The first kind of handle for which a slot's answer is not that for an id that nobody has. */
  async function recognised(operation, key, { path }, handles) {
    const ask = (value) => call(operation, key, variablesFor(operation.args, given, path, value));
    const unknown = outcomeOf(await ask(UNKNOWN), UNKNOWN);
    for (const [kind, value] of handles) {
      if (outcomeOf(await ask(value), value) !== unknown) return kind;
    }
    return 'none';
  }

  const holdings = () =>
    dataOf(
      victim.tenant.graphql(`{
        configuration
        auditEvents(first: 1000, filter: { types: ["grantlog.user.created.v1"] }) { nodes { id } }
        clients { nodes { id updatedAt } }
        users { nodes { id updatedAt roles { nodes { sources groupIds } } } }
        sessions { nodes { id } }
        apiKeys { nodes { id revokedAt } }
        signingKeys { nodes { id state } }
        webhooks { nodes { id url enabled } }
        initialAccessTokens { nodes { id } }
      }`),
    );

  test('are answered like ids that nobody has, and change nothing', async () => {
    const { apiKey } = await createTenant({ signingAlgorithms: ['ES256'] });
    const before = await holdings();
    const handles = Object.entries(victim.handles);
    for (const operation of ofTenants.filter((each) => !makes(each))) {
      for (const slot of namingSlots(operation)) {
        const kind = await recognised(operation, apiKey, slot, handles);
        expect([operation.name, slot.path, kind]).toEqual([operation.name, slot.path, 'none']);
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
          const variables = variablesFor(operation.args, { ...given, passwordHash }, path, value);
          const answer = await call(operation, apiKey, variables);
          expect(JSON.stringify(answer.data)).not.toContain(victim.name);
        }
      }
    }
    for (const operation of ofTenants.filter(({ kind }) => kind === 'query')) {
      const { data } = await call(operation, apiKey, variablesFor(operation.args, given));
      expect(JSON.stringify(data)).not.toMatch(RegExp(`${victim.name}|${victim.tenant.id}`));
    }

    expect(await holdings()).toEqual(before);
    const form = { token: victim.tokens.access_token };
    expect((await victim.tenant.post('/introspect', form, victim.client)).body.active).toBe(true);
  });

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
      const variables = variablesFor(operation.args, given, ['after'], endCursor);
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
      const [slot] = namingSlots(operation).filter(({ path }) => path.length === 2);
      if (!slot) continue;
      const handles = Object.entries(victim.handles);
      const kind = await recognised(operation, victim.tenant.apiKey, slot, handles);
      expect([operation.name, kind]).not.toEqual([operation.name, 'none']);
    }
  });
});
