import { permits } from '@grantlog/accounts';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { permissionsOf } from '../permissions.ts';
import { clientWith, form, holderWith, issuerAt, tenant } from '../test-helpers/fixtures.ts';
import { requestedAccess } from './access.ts';
import { underRoles } from './active-token.ts';
import { admit } from './admission.ts';
import { exchangedByUser } from './exchange-access.ts';
import { accessUnder } from './grant-access.ts';
import { accessOfRequest } from './grant-tokens.ts';
import { createGrant } from './grant.ts';
import { mayHave } from './restricted-scopes.ts';

const [A, B, C] = ['https://a.example', 'https://b.example', 'https://c.example'];
const SCOPES = ['openid', 'roles', 'x', 'y', 'z'];
const usersWith = (permissions) => ({ user: async () => holderWith({ permissions }) });

async function unlessRefused(work) {
  try {
    return await work();
  } catch (error) {
    if (error.name !== 'Refusal') throw error;
    return undefined;
  }
}

test.each([
  [undefined, [], true],
  [undefined, ['elsewhere'], true],
  [A, [A], true],
  [A, [B], false],
  [A, [A, B], false],
  [A, [A, C], true],
  [C, [A, C], false],
  [A, [], false],
  [A, [A, 'elsewhere'], false],
])('a permission for %s, in a token for %j: %s', (resource, audience, expected) => {
  const apis = [A, B, C].map((it) => ({ resource: it, scopes: it === C ? ['y'] : ['x'] }));
  const restricting = { ...tenant, apis, restrictedScopes: ['x'] };
  const may = mayHave(restricting, { permissions: [{ scope: 'x', resource }] });
  expect(may('x', audience)).toBe(expected);
  expect(mayHave(restricting, undefined)('x', audience)).toBe(false);
});

// Mostly several APIs that share scopes, since that is where a scope can reach the wrong one.
const apiNames = fc.constantFrom([], [A], [A, B], [A, B], [A, B, C]);
const permissions = fc.array(
  fc.record({
    scope: fc.constantFrom(...SCOPES.slice(1)),
    resource: fc.constantFrom(undefined, A, A, B, B, C),
  }),
  { minLength: 1, maxLength: 6 },
);
const defined = fc.subarray(SCOPES.slice(1), { minLength: 2 });
const worlds = fc
  .record({
    apis: fc.tuple(...[defined, defined, fc.subarray(['x', 'y'])]),
    restrictedScopes: defined,
    audience: fc.subarray([A, B, 'elsewhere']),
    scope: fc.oneof(fc.constant(SCOPES), fc.subarray(SCOPES, { minLength: 1 })),
    resource: apiNames,
    before: permissions,
    now: permissions,
    picked: fc.constantFrom([], [], [A], [B], [C], [A, B]),
    narrower: fc.option(fc.subarray(SCOPES), { freq: 2, nil: undefined }),
  })
  .map(({ apis, restrictedScopes, audience, ...rest }) => ({
    ...rest,
    client: clientWith({ scopes: SCOPES, tokens: { audience } }),
    tenant: {
      ...tenant,
      restrictedScopes,
      apis: apis.map((scopes, index) => ({ resource: [A, B, C][index], scopes, epoch: 0 })),
    },
  }));

/** Whether a token has a restricted scope that one of its readers would take, and should not. */
function exceeds({ apis, restrictedScopes }, { scope, resources }, held) {
  return scope
    .filter((name) => restrictedScopes.includes(name) && !permits(held, name, undefined))
    .some((name) => {
      const readers = resources.map((it) => apis.find(({ resource }) => resource === it));
      const given = readers.map((api) => api && permits(held, name, api.resource));
      const misled = readers.some((api, at) => !api || (api.scopes.includes(name) && !given[at]));
      return misled || !given.includes(true);
    });
}

async function signIn({ tenant, client, scope, resource, before }) {
  const parameters = form({ scope: scope.join(' '), resource });
  const asked = await unlessRefused(() => requestedAccess(tenant, client, parameters, 'user'));
  fc.pre(asked !== undefined);
  const { access } = await admit(tenant, client, usersWith(before), { userId: 'user', asked });
  fc.pre(access !== undefined);
  const grant = createGrant({ ...issuerAt(), tenant }, client, { ...access, userId: 'user' });
  return { access, grant };
}

function tokenUnder({ tenant, client, now }, grant, { picked, narrower } = {}) {
  const request = { issuer: { tenant }, client, parameters: form({ resource: picked }) };
  return unlessRefused(() => accessOfRequest(request, usersWith(now), grant, narrower));
}

const withAudience = ({ client }, access) =>
  access.resources.length > 0 || access.issuerOnly
    ? access
    : { ...access, resources: client.tokens.audience };

const check = (seed, predicate) =>
  fc.assert(fc.asyncProperty(worlds, predicate), { seed, numRuns: 1500 });

test('a token exceeds neither the roles of now, nor those of the sign-in, nor the consent', () =>
  check(1, async (world) => {
    const { access, grant } = await signIn(world);
    const got = await tokenUnder(world, grant, world);
    if (!got) return true;
    const token = withAudience(world, got);
    const shown = permissionsOf(world.tenant.apis, access).apis;
    const isShown = ({ resource, scopes }) =>
      !got.resources.includes(resource) ||
      got.scope
        .filter((name) => scopes.includes(name))
        .every((name) => shown.find((it) => it.resource === resource).scopes.includes(name));
    return (
      !exceeds(world.tenant, token, world.now) &&
      !exceeds(world.tenant, token, world.before) &&
      world.tenant.apis.every(isShown)
    );
  }));

test('a sign-in that is admitted gives a token, and may repeat its scope at a refresh', () =>
  check(2, async (world) => {
    const { grant } = await signIn(world);
    const unchanged = { ...world, now: world.before };
    const first = await tokenUnder(unchanged, grant);
    expect(first).toBeDefined();
    expect(await tokenUnder(unchanged, grant, { narrower: world.scope })).toEqual(first);
  }));

test('the token endpoint, and introspection of both of its tokens, agree', () =>
  check(3, async (world) => {
    const { tenant, client, now } = world;
    const { grant } = await signIn(world);
    const got = await tokenUnder(world, grant);
    expect(accessUnder(tenant, client, grant, holderWith({ permissions: now }))).toEqual(got);
    if (!got) return;
    const token = {
      userId: 'user',
      scope: got.scope,
      audience: withAudience(world, got).resources,
    };
    const clients = new Map([[client.id, client]]);
    expect(await underRoles(tenant, clients, usersWith(now), token)).toEqual({ token });
  }));

test('neither an exchange nor a token from before exceeds the roles of now', () =>
  check(4, async ({ tenant, client, scope, picked, now }) => {
    const resources = [...new Set([...picked, ...client.tokens.audience])];
    const holder = holderWith({ permissions: now });
    const got = await unlessRefused(() => exchangedByUser(tenant, { scope, resources }, holder));
    const issued = { userId: 'user', scope, audience: resources };
    const { token } = await underRoles(tenant, new Map([['app', client]]), usersWith(now), issued);
    const left = { scope: token.scope, resources };
    return !(got && exceeds(tenant, got, now)) && !exceeds(tenant, left, now);
  }));
