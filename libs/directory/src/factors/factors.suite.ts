import { createHmac, randomUUID } from 'node:crypto';
import { MAX_PASSKEYS, parseFactorCode, totpStepAt } from '@grantlog/accounts';
import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { sweepChallenges } from './challenges.ts';

const TABLES = 'users user_factors totp_factors passkeys recovery_codes'.split(' ');
const times = (count, work) => Promise.all(Array.from({ length: count }, work));
const challenge = (more) => ({
  value: randomUUID(),
  issuedAtMs: Date.now(),
  expiresAtMs: Date.now() + 60_000,
  ...more,
});

// The secret of RFC 4226's examples, in base32.
const secret = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';
function codeAt(timeMs = Date.now()) {
  const step = totpStepAt(timeMs).toString(16).padStart(16, '0');
  const mac = createHmac('sha1', '12345678901234567890').update(step, 'hex').digest();
  return String((mac.readUInt32BE(mac[19] & 15) % 2 ** 31) % 1e6).padStart(6, '0');
}

export function factorsSuite({ by, replica, newTenant, newUser }) {
  let directory, factors, stores, context, pool, id, user;
  const summary = () => factors.summary(id, user.id);
  const allowance = async () => ({
    userId: user.id,
    userEpoch: user.epoch,
    stamp: (await summary()).stamp,
  });
  const addTotp = async (allowed, step = 0) =>
    factors.addTotp(id, allowed ?? (await allowance()), { secret, step }, by);
  async function addPasskey(more) {
    const passkey = {
      ...{ credentialId: randomUUID(), publicKey: 'pQECAyYg', rpId: 'localhost', name: 'Phone' },
      ...{ transports: ['usb'], counter: 0, backupEligible: false, backedUp: false },
    };
    const input = { ...passkey, challenge: challenge(), ...more };
    return factors.addPasskey(id, await allowance(), input, by);
  }
  const usePasskey = ({ factorId }, more) => {
    const state = { counter: 0, backupEligible: false, backedUp: false };
    return factors.usePasskey(id, { id: factorId, challenge: challenge(), ...state, ...more });
  };
  const verdictOn = (typed) => factors.useCode(id, user.id, parseFactorCode(typed), by);
  const use = async (typed) => (await verdictOn(typed)).outcome;
  const guess = () => use(codeAt(0));

  beforeAll(async () => {
    ({ directory, stores, context } = replica());
    ({ factors } = directory);
    ({ pool } = context.database);
    ({ id } = await newTenant(directory));
  });
  beforeEach(async () => {
    user = await newUser(directory, id);
    await pool.query('DELETE FROM reconciliations');
    stores.applied.length = 0;
  });

  test('of those who were allowed in one state, only one adds a factor', async () => {
    const allowed = await allowance();
    const results = await times(4, () => addTotp(allowed));
    expect(results.filter(({ refused }) => refused === 'outdated')).toHaveLength(3);
    const before = await allowance();
    await directory.users.revokeAll(id, user.id, by);
    expect(await addTotp(before)).toEqual({ refused: 'outdated' });
  });

  test('recovery codes come with the first factor, and go with the last', async () => {
    const first = await addTotp();
    const second = await addPasskey();
    expect([first.recoveryCodes.length, second.recoveryCodes]).toEqual([10, undefined]);
    await factors.remove(id, user.id, first.factorId, by);
    const left = { totp: false, passkeyHosts: ['localhost'], recoveryCodes: 10 };
    expect(await summary()).toMatchObject(left);
    const { stamp } = await factors.removeOwn(id, await allowance(), second.factorId, by);
    expect(await summary()).toEqual({ totp: false, passkeyHosts: [], recoveryCodes: 0, stamp });
    expect(new Set(['', first.stamp, second.stamp, stamp]).size).toBe(4);
    const renewal = await factors.renewRecoveryCodes(id, await allowance(), by);
    expect(renewal).toEqual({ refused: 'outdated' });
  });

  test('a code works once, and neither it nor the secret is stored as it is', async () => {
    const { recoveryCodes } = await addTotp();
    await directory.tenants.rotateSecret(id, by);
    for (const code of [codeAt(), recoveryCodes[0]]) {
      const outcomes = await times(4, () => use(code));
      expect(outcomes.filter((outcome) => outcome === 'accepted')).toHaveLength(1);
    }
    const rows = 'SELECT t::text FROM totp_factors t UNION SELECT r::text FROM recovery_codes r';
    const kept = JSON.stringify([(await pool.query(rows)).rows, stores.applied]);
    const [, unused] = recoveryCodes;
    for (const text of [secret, unused, unused.replaceAll('-', '')])
      expect(kept).not.toContain(text);
  });

  test('guesses sent at once get five answers, and then each wait is longer', async () => {
    const { recoveryCodes } = await addTotp();
    const outcomes = await times(12, guess);
    expect(outcomes.filter((outcome) => outcome === 'wrong_code')).toHaveLength(5);
    await directory.users.setPassword(id, user.id, { password: randomUUID() }, by);
    expect(await use(codeAt())).toBe('throttled');

    await pool.query(`UPDATE factor_attempts SET blocked_until = now() - interval '1 second'`);
    expect(await guess()).toBe('wrong_code');
    expect((await verdictOn(codeAt())).waitSeconds).toBeGreaterThan(300);
    expect(await use(recoveryCodes[0])).toBe('accepted');
    expect(await use(codeAt())).toBe('accepted');
  });

  test('a passkey belongs to one user of one tenant, who has a limited number', async () => {
    const credentialId = randomUUID();
    const userHandle = await factors.userHandle(id, user.id);
    await addPasskey({ credentialId });
    expect(await factors.userHandle(id, user.id)).toBe(userHandle);
    const owner = { userId: user.id, userHandle };
    expect(await factors.findPasskey(id, credentialId)).toMatchObject(owner);
    const other = await newTenant(directory);
    expect(await factors.findPasskey(other.id, credentialId)).toBeUndefined();

    user = await newUser(directory, id);
    expect(await addPasskey({ credentialId })).toEqual({ refused: 'duplicate' });
    for (let held = 0; held < MAX_PASSKEYS; held++) await addPasskey({ rpId: 'a.example' });
    expect(await addPasskey()).toEqual({ refused: 'too_many' });
    const counted = { host: 'a.example', passkeys: MAX_PASSKEYS, users: 1 };
    expect(await factors.countPasskeys(id)).toContainEqual(counted);
  });

  test('a challenge works once, until it expires, and is then swept', async () => {
    const passkey = await addPasskey();
    const once = { challenge: challenge() };
    const verdicts = await times(3, () => usePasskey(passkey, once));
    expect(verdicts.sort()).toEqual(['accepted', 'used_challenge', 'used_challenge']);
    expect(await addPasskey(once)).toEqual({ refused: 'used_challenge' });
    const expired = { challenge: challenge({ expiresAtMs: Date.now() }) };
    expect(await usePasskey(passkey, expired)).toBe('used_challenge');

    await sweepChallenges(context);
    expect(await usePasskey(passkey, once)).toBe('used_challenge');
    await pool.query(`UPDATE used_passkey_challenges SET expires_at = now() - interval '2 hours'`);
    await sweepChallenges(context);
    expect((await pool.query('SELECT FROM used_passkey_challenges')).rowCount).toBe(0);
  });

  test('a synced passkey may change its flags and never count, but a copied key is refused', async () => {
    const synced = await addPasskey();
    const flags = { backupEligible: true, backedUp: true };
    expect(await usePasskey(synced, flags)).toBe('accepted');
    expect(await factors.list(id, user.id)).toMatchObject([{ ...flags, counter: 0 }]);
    const key = await addPasskey({ counter: 7 });
    expect(await usePasskey(key, { counter: 8 })).toBe('accepted');
    expect(await usePasskey(key, { counter: 8 })).toBe('cloned');
  });

  describe('after a restore', () => {
    let backup;
    const own = (table) => `${table} one WHERE ${table === 'users' ? 'id' : 'user_id'} = $1`;
    const isDisabled = async () => (await directory.loadUser(id, user.id)).disabled;

    async function takeBackup() {
      backup = [];
      for (const table of TABLES) {
        const sql = `SELECT coalesce(json_agg(one), '[]')::text AS json FROM ${own(table)}`;
        backup.push([table, (await pool.query(sql, [user.id])).rows[0].json]);
      }
    }
    async function restore() {
      await pool.query(`DELETE FROM ${own('users')}`, [user.id]);
      for (const [table, json] of backup) {
        const sql = `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`;
        await pool.query(sql, [json]);
      }
    }
    function restored() {
      const version = Math.max(...stores.applied.map(({ data }) => data.userVersion ?? 0));
      const loggedUserVersions = async (_, ids) =>
        ids.map((one) => (one === user.id ? version : 0));
      return replica({ loggedUserVersions }).directory;
    }
    async function reconcile(log = stores.applied) {
      const notes = [];
      await restored().reconcile({
        async readLog(take) {
          for (const event of log.toReversed()) await take(event);
        },
        revokeAll: false,
        report: (tenantId, note) => tenantId === id && notes.push(note),
      });
      return notes.join('\n');
    }

    test('what was removed or used does not come back', async () => {
      const { recoveryCodes } = await addTotp();
      const [kept, removed] = [await addPasskey(), await addPasskey()];
      await takeBackup();
      const [code, used] = [codeAt(), { challenge: challenge() }];
      await Promise.all([use(recoveryCodes[0]), use(code), usePasskey(kept, used)]);
      await factors.remove(id, user.id, removed.factorId, by);
      await restore();
      await expect(restored().factors.reset(id, user.id, by)).rejects.toThrow('reconcile');

      expect(await reconcile()).toContain(`factor ${removed.factorId} removed again`);
      expect(await use(recoveryCodes[0])).toBe('wrong_code');
      expect(await use(code)).toBe('used_code');
      expect(await usePasskey(kept, used)).toBe('used_challenge');
      expect(await usePasskey(removed)).toBe('unknown_passkey');
      expect(await use(recoveryCodes[1])).toBe('accepted');
      expect((await summary()).stamp).not.toBe(removed.stamp);
      expect(await isDisabled()).toBe(false);
    });

    test('replaced recovery codes stay replaced', async () => {
      await addTotp();
      await takeBackup();
      await factors.renewRecoveryCodes(id, await allowance(), by);
      await restore();
      expect(await reconcile()).toContain('has no recovery codes');
      expect(await summary()).toMatchObject({ totp: true, recoveryCodes: 0 });
    });

    test.each([
      ['first', () => undefined],
      ['replacing', () => addTotp()],
    ])('a user whose %s factor is lost is disabled, once', async (_, before) => {
      await before();
      await takeBackup();
      await addTotp(undefined, totpStepAt(Date.now()));
      await restore();
      expect(await reconcile()).toContain('disabled, because their only factor is lost');
      expect(await summary()).toMatchObject({ totp: false, recoveryCodes: 0 });
      expect(await isDisabled()).toBe(true);
      await directory.users.enable(id, user.id, by);
      expect(await reconcile()).toBe('');
      expect(await isDisabled()).toBe(false);
    });

    test('a user with a factor is disabled when the log lacks a change to them', async () => {
      const { factorId } = await addTotp();
      await takeBackup();
      await factors.remove(id, user.id, factorId, by);
      await restore();
      expect(await reconcile([])).toContain('may have removed a factor');
      expect(await isDisabled()).toBe(true);
    });
  });
}
