import { beforeEach, expect, test } from '@jest/globals';
import { removeExpiredSessions } from './sessions.ts';

const MINUTE_MS = 60_000;

export function consoleSuite({ by, replica, newTenant, newUser }) {
  let directory, context, stores, id, keyId, sessions;
  const sql = (...query) => context.database.pool.query(...query);
  const minutesTo = (time) => Math.round((time - Date.now()) / MINUTE_MS);

  async function newAdmin(role = 'admin', input = {}) {
    const user = await newUser(directory, id, input);
    await directory.admins.add(id, user.id, role, by);
    return user.id;
  }
  async function open(proof, operatorKey = proof.operatorKey) {
    const ticket = await sessions.find((await sessions.issueTicket(proof)).secret, operatorKey);
    return sessions.redeem(ticket, operatorKey, by);
  }
  function proofOf(userId, minutes = 24 * 60) {
    const expiresAt = Math.round(Date.now() / 1000) + minutes * 60;
    const session = { id: 'browser', userId, expiresAt, epochs: { tenant: 1, user: 0 } };
    return { tenantId: id, session, acr: 'basic', challenge: 'challenge' };
  }

  beforeEach(async () => {
    ({ directory, context, stores } = replica());
    sessions = directory.consoleSessions;
    const tenant = await newTenant(directory);
    id = tenant.id;
    keyId = (await directory.apiKeys.authenticate(tenant.apiKey)).id;
  });

  test('of admins who all leave at once, in every way, one stays', async () => {
    const { admins, users } = directory;
    const ways = [
      (user) => admins.remove(id, user, by),
      (user) => admins.changeRole(id, user, 'read_only', by),
      (user) => users.erase(id, user, by),
      ...Array(3).fill((user) => users.disable(id, user, by)),
    ];
    await newAdmin('read_only');
    await newAdmin('admin', { disabled: true });
    const ids = await Promise.all(ways.map(() => newAdmin()));
    const outcomes = await Promise.allSettled(ways.map((leave, at) => leave(ids[at])));
    const stayed = ids.filter((_, at) => outcomes[at].status === 'rejected');
    const left = await admins.list(id, { limit: 10 }, { role: 'admin' });
    expect(left.filter(({ user }) => !user.disabled).map((one) => one.id)).toEqual(stayed);
    expect(stayed).toHaveLength(1);
    for (const leave of ways) await expect(leave(stayed[0])).rejects.toThrow('last admin');
  });

  test('two admins who are disabled at once never both go', async () => {
    const pair = [await newAdmin(), await newAdmin()];
    for (let round = 0; round < 10; round += 1) {
      const outcomes = await Promise.allSettled(
        pair.map((user) => directory.users.disable(id, user, by)),
      );
      expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
      for (const user of pair) await directory.users.enable(id, user, by);
    }
  });

  test('a ticket lasts a minute and a link 15, and neither publishes an event', async () => {
    const proof = proofOf(await newAdmin());
    const before = stores.applied.length;
    expect(minutesTo((await sessions.issueTicket(proof)).expiresAt)).toBe(1);
    expect(minutesTo((await sessions.issueTicket({ tenantId: id, keyId })).expiresAt)).toBe(15);
    expect(stores.applied).toHaveLength(before);
  });

  test('use moves the idle limit on, but not past the end of the session', async () => {
    const secret = await open({ tenantId: id, keyId });
    const { hash, expiresAt, endsAt } = await sessions.find(secret);
    expect([expiresAt, endsAt].map(minutesTo)).toEqual([60, 720]);
    async function renewedAfter(minutes) {
      const move = `UPDATE console_sessions SET expires_at = expires_at - $2::interval,
        ends_at = ends_at - $2::interval WHERE hash = $1`;
      await sql(move, [hash, `${minutes} minutes`]);
      const session = await sessions.find(secret);
      if (session) await sessions.renew(session);
      return session && minutesTo((await sessions.find(secret)).expiresAt);
    }
    for (let step = 0; step < 13; step += 1) expect(await renewedAfter(50)).toBe(60);
    expect(await renewedAfter(50)).toBe(20);
    expect(await renewedAfter(21)).toBeUndefined();
    await removeExpiredSessions(context);
    expect((await sql('SELECT FROM console_sessions WHERE hash = $1', [hash])).rowCount).toBe(0);
  });

  test("a user's session ends no later than the one at their issuer", async () => {
    const { expiresAt, endsAt } = await sessions.find(await open(proofOf(await newAdmin(), 5)));
    expect([expiresAt, endsAt].map(minutesTo)).toEqual([5, 5]);
  });

  test('a session ends when its key expires, or the operator key is changed', async () => {
    const ofKey = await open({ tenantId: id, keyId });
    await sql("UPDATE api_keys SET expires_at = now() - interval '1 second' WHERE id = $1", [
      keyId,
    ]);
    expect(await sessions.find(ofKey)).toBeUndefined();
    const secret = await open({ operatorKey: 'first' });
    expect((await sessions.find(secret, 'first')).holder).toEqual({ role: 'operator' });
    expect(await sessions.find(secret, 'second')).toBeUndefined();
    expect(await sessions.find(secret, undefined)).toBeUndefined();
  });

  test('a key has 50 links at most, and they push out no session', async () => {
    const secret = await open({ tenantId: id, keyId });
    for (let count = 0; count < 52; count += 1) await sessions.issueTicket({ tenantId: id, keyId });
    const links = await sql('SELECT FROM console_sessions WHERE api_key_id = $1 AND is_ticket', [
      keyId,
    ]);
    expect(links.rowCount).toBe(50);
    expect(await sessions.find(secret)).toBeDefined();
  });

  test('a database that is older than the log lets no session in', async () => {
    const secret = await open({ tenantId: id, keyId });
    stores.version = 1000;
    await expect(sessions.find(secret)).rejects.toThrow('grantlog reconcile');
  });
}
