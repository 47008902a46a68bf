import { UnavailableError } from '@grantlog/runtime';
import {
  configVersionWrite,
  createMemoryStore,
  facts,
  userVersionWrite,
} from '@grantlog/token-state';
import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { issuersOf, whyGrantInactive } from './index.ts';
import { UserCache } from './user-cache.ts';

const outage = () => Promise.reject(new UnavailableError('down'));
const marks = { version: 0, accessVersion: 0, readySinceMs: 1 };
let platform, tenant, stored, load;

beforeEach(() => {
  tenant = { id: 't1', slug: 'acme', version: 1, accessVersion: 0, oauthRequestsPerSecond: 1e6 };
  stored = { user: { id: 'sam' }, version: 0, accessVersion: 0, roles: ['admin'] };
  load = jest.fn(async () => structuredClone(stored));
  platform = {
    settings: { publicUrl: 'https://id.example.com' },
    state: createMemoryStore({ ready: true }),
    directory: {
      loadTenant: async () => ({ ...tenant }),
      loadClient: async () => undefined,
      loadUserAccess: load,
    },
  };
});
afterEach(async () => {
  jest.useRealTimers();
  await issuersOf(platform).stop();
  await platform.state.close();
});

const open = () => issuersOf(platform).open('acme', { requestId: 'r', ip: '192.0.2.1' });
const roles = async () => (await (await open()).users.user('sam'))?.roles;
const announce = (version) =>
  platform.state.apply('t1', [userVersionWrite('sam', version, Date.now())]);

test('a copy serves with Postgres down, until its version moves', async () => {
  await roles();
  load.mockImplementation(outage);
  expect(await roles()).toEqual(['admin']);
  await announce(1);
  await expect(roles()).rejects.toThrow(UnavailableError);
  expect(await (await open()).users.userIfAvailable('sam')).toBeUndefined();
});

test("the version comes in the round trip that fetches the user's epoch", async () => {
  await roles();
  await announce((stored.version = 1));
  stored.roles = [];
  const issuer = await open();
  const read = jest.spyOn(platform.state, 'read');
  await whyGrantInactive(issuer, { id: 'g', clientId: 'app', userId: 'sam', expiresAt: 0 });
  expect((await issuer.users.user('sam')).roles).toEqual([]);
  expect(read).toHaveBeenCalledTimes(1);
});

test("a change to the tenant's roles outdates a copy, and another change does not", async () => {
  await roles();
  await platform.state.apply('t1', [configVersionWrite((tenant.version = 2), Date.now())]);
  await roles();
  expect(load).toHaveBeenCalledTimes(1);
  Object.assign(stored, { accessVersion: 3, roles: [] });
  Object.assign(tenant, { accessVersion: 3, version: 3 });
  await platform.state.apply('t1', [configVersionWrite(3, Date.now())]);
  expect(await roles()).toEqual([]);
});

test('a load that began before a change serves no request that came after it', async () => {
  const [before, slow] = [structuredClone(stored), Promise.withResolvers()];
  load.mockReturnValueOnce(slow.promise);
  const cache = new UserCache(platform.directory);
  const early = cache.user('t1', 'sam', marks);
  Object.assign(stored, { version: 1, roles: [] });
  const later = () => cache.user('t1', 'sam', { ...marks, version: 1 });
  expect((await later()).roles).toEqual([]);
  slow.resolve(before);
  await early;
  expect((await later()).roles).toEqual([]);
});

test('a Postgres that is behind is an outage', async () => {
  await announce(4);
  await expect(roles()).rejects.toThrow(/older version of a user/);
});

test('a change that still waits in the outbox is announced before it is acted on', async () => {
  Object.assign(stored, { version: 2, accessVersion: 5 });
  await roles();
  const wanted = [facts.userVersion('sam'), facts.configVersion];
  const { values } = await platform.state.read(
    't1',
    wanted.map(({ key }) => key),
  );
  expect(wanted.map((fact, index) => fact.decode(values[index]))).toEqual([2, 5]);
});

test('a disabled user is no user, and is not remembered', async () => {
  stored.user.disabled = true;
  expect(await roles()).toBeUndefined();
  stored.user.disabled = false;
  expect(await roles()).toEqual(['admin']);
});

test('a copy outlives neither a rebuild nor a day, and serves no other tenant', async () => {
  jest.useFakeTimers();
  const cache = new UserCache(platform.directory);
  const rebuilt = { ...marks, readySinceMs: 2 };
  await Promise.all([cache.user('t1', 'sam', marks), cache.user('t1', 'sam', marks)]);
  expect(load).toHaveBeenCalledTimes(1);
  await cache.user('t1', 'sam', rebuilt);
  await cache.user('t2', 'sam', rebuilt);
  jest.advanceTimersByTime(24 * 3_600_000);
  await cache.user('t1', 'sam', rebuilt);
  expect(load).toHaveBeenCalledTimes(4);
});

test('large users push others out before they fill the memory', async () => {
  const cache = new UserCache(platform.directory);
  const roles = ['r'.repeat(2 ** 20)];
  load.mockImplementation(async (_, id) => ({ ...stored, user: { id }, roles }));
  for (let index = 0; index < 40; index++) await cache.user('t1', `u${index}`, marks);
  load.mockImplementation(outage);
  expect(await cache.user('t1', 'u39', marks)).toBeDefined();
  await expect(cache.user('t1', 'u0', marks)).rejects.toThrow(UnavailableError);
});

test('a Postgres that hangs is waited for briefly, and then hardly at all', async () => {
  jest.useFakeTimers();
  const cache = new UserCache(platform.directory);
  load.mockReturnValue(new Promise(() => undefined));
  for (const waitMs of [2000, 250]) {
    const failure = cache.user('t1', `u${waitMs}`, marks).catch((error) => error);
    await jest.advanceTimersByTimeAsync(waitMs);
    expect(await failure).toBeInstanceOf(UnavailableError);
  }
});
