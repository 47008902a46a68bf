import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { clientWith, form, tenant, World } from '../test-helpers/fixtures.ts';
import { accessForRequest, accessUnder } from './grant-access.ts';

const [A, B, OPEN] = ['https://a.example', 'https://b.example', 'https://open.example'];
const APIS = [
  { resource: A, scopes: ['read'], epoch: 0 },
  { resource: B, scopes: ['write'], epoch: 3 },
  { resource: OPEN, scopes: [], epoch: 0 },
];
const SCOPES = ['openid', 'offline_access', 'read', 'write', 'admin'];
const words = (text) => text.split(' ').filter(Boolean);

function answer({ granted, resources = [], api = 3, has = SCOPES, apis = APIS, asked, ...more }) {
  const { droppedScope, resource } = more;
  const grant = { scope: words(granted), resources, droppedScope, epochs: { api } };
  const parameters = form({ resource, scope: asked });
  try {
    const request = { parameters, asked: parameters.scope() };
    const access = accessForRequest(
      { ...tenant, apis },
      clientWith({ scopes: has }),
      grant,
      request,
    );
    return [access.scope.join(' '), access.issuerOnly ? 'issuer' : access.resources];
  } catch (error) {
    if (error.name !== 'Refusal') throw error;
    return error.code;
  }
}

const both = { granted: 'openid offline_access read write', resources: [A, B] };

test.each([
  [{ ...both, api: 2 }, ['openid offline_access read', [A]]],
  [{ ...both, apis: [] }, ['openid offline_access', 'issuer']],
  [{ ...both, has: ['offline_access'] }, 'invalid_grant'],
  [{ ...both, has: ['offline_access'], resource: A }, 'invalid_target'],
  [{ ...both, asked: 'openid' }, ['openid', 'issuer']],
  [{ ...both, asked: 'read', resource: B }, 'invalid_target'],
  [{ ...both, asked: 'read admin' }, 'invalid_scope'],
  [{ ...both, asked: 'read admin', droppedScope: ['admin'] }, ['read', [A]]],
  [{ ...both, asked: 'read write unknown email', has: ['read'] }, ['read', [A]]],
  [{ ...both, asked: 'write', has: ['read'] }, 'invalid_scope'],
  [{ granted: 'read', asked: 'read openid' }, ['read', []]],
  [{ granted: 'read', asked: 'offline_access' }, ['read', []]],
  [{ granted: 'read offline_access', has: ['offline_access'] }, 'invalid_grant'],
  [{ granted: '', asked: 'profile' }, ['', []]],
  [{ granted: 'read', resources: [A, OPEN], has: [] }, ['', [OPEN]]],
])('%j gives %j', (situation, expected) => {
  expect(answer(situation)).toEqual(expected);
});

test('no request gets more than the grant is good for, and that is no more than was granted', () => {
  const [scopes, names] = [fc.subarray(SCOPES), fc.subarray([A, B, OPEN])];
  const situations = fc.record({
    ...{ scope: scopes, has: scopes, asked: scopes, resources: names, resource: names },
    ...{ apis: fc.subarray(APIS), api: fc.constantFrom(0, 3) },
  });
  const property = fc.property(situations, ({ scope, asked, ...rest }) => {
    const { has, resources, apis, api } = rest;
    const grant = { scope, resources, epochs: { api } };
    const whole = accessUnder({ ...tenant, apis }, clientWith({ scopes: has }), grant);
    const got = answer({ ...rest, granted: scope.join(' '), asked: asked.join(' ') });
    if (!whole) return typeof got === 'string';
    expect(scope.filter((name) => has.includes(name))).toEqual(expect.arrayContaining(whole.scope));
    expect(resources).toEqual(expect.arrayContaining(whole.resources));
    if (typeof got === 'string') return got !== 'invalid_grant';
    expect(whole.scope).toEqual(expect.arrayContaining(words(got[0])));
    if (got[1] === 'issuer') return resources.length > 0;
    expect(whole.resources).toEqual(expect.arrayContaining(got[1]));
    return got[1].length > 0 === resources.length > 0;
  });
  fc.assert(property, { seed: 8707, numRuns: 500 });
});

describe('rotation', () => {
  const refresh = (world, by, { refresh_token }, key = undefined) =>
    world.request(by, { grant_type: 'refresh_token', refresh_token }, key);
  const off = { rotateRefreshTokens: false };

  test.each([
    [off, undefined, false],
    [{ profile: 'fapi2' }, undefined, false],
    [{ ...off, type: 'public' }, 'key', false],
    [{ ...off, type: 'public' }, undefined, true],
  ])('with %j and the key %s at sign-in, it is %s', async (settings, key, rotates) => {
    const [world, by] = [new World(), clientWith(settings)];
    const first = await world.signIn(by, {}, key);
    const second = await refresh(world, by, first, 'key');
    expect(second.refresh_token !== first.refresh_token).toBe(rotates);
    const { error } = await refresh(world, by, second, 'another key');
    expect(error).toBe(by.type === 'public' ? 'invalid_grant' : undefined);
  });

  test('with none, a use renews the idle lifetime but not the absolute one', async () => {
    const tokens = { refreshIdleSeconds: 100, refreshAbsoluteSeconds: 250 };
    const [world, by] = [new World(), clientWith({ ...off, tokens })];
    const [used, idle] = [await world.signIn(by), await world.signIn(by)];
    for (const left of [151, 52]) {
      world.nowMs += 99_000;
      expect((await refresh(world, by, used)).expires_in).toBe(left);
    }
    expect(await refresh(world, by, idle)).toEqual({ error: 'invalid_grant' });
    world.nowMs += 52_000;
    expect(await refresh(world, by, used)).toEqual({ error: 'invalid_grant' });
  });
});
