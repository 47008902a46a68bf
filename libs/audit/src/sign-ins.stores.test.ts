import { connectDatabase, migrate, pendingMigrations } from '@grantlog/database';
import { randomId } from '@grantlog/keys';
import { startPostgres } from '@grantlog/local-stores';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { entryOf } from './indexing/entry.ts';
import { dropExpired } from './retention.ts';
import { lastSignIns, searchSessions } from './search/sign-ins.ts';
import { releasedWriter } from './test-helpers/released-writer.ts';

const DAY_MS = 86_400_000;
const NOW_MS = Date.now();
const logger = { debug() {}, info() {}, warn() {}, error() {} };
const daysAgo = (days) => new Date(NOW_MS - days * DAY_MS);
const secondsIn = (days) => Math.floor(daysAgo(-days).getTime() / 1000);
let postgres, database, pool, write, foundUnderLocks;

function entry(tenantid, type, days, data) {
  const event = {
    specversion: '1.0',
    id: randomId(),
    source: `/tenants/${tenantid}`,
    type: `grantlog.${type}.v1`,
    time: daysAgo(days).toISOString(),
    tenantid,
    data: { actor: { type: 'system' }, ...data },
  };
  return entryOf(JSON.stringify(event));
}

const started = (tenant, days, id, hash, lifeDays, more = {}) =>
  entry(tenant, 'session.started', days, {
    session: { id, hash, userId: 'sam', expiresAt: secondsIn(lifeDays) },
    ...more,
  });

function history(tenant) {
  return [
    started(tenant, 40, 'expired', 'a', -1),
    started(tenant, 30, 'renewed', 'b', 1),
    started(tenant, 25, 'plain', 'c', 1),
    started(tenant, 20, 'renewed', 'd', 2),
    started(tenant, 10, 'unreadable', 'e', 1, { userAgent: '\0' }),
    started(tenant, 10, 'endless', 'f', 1e12),
  ];
}

/** Gives every required column a value of its type, since only the ids matter here. */
async function insert(table, values) {
  const { rows } = await pool.query(
    `SELECT column_name AS name, udt_name AS type FROM information_schema.columns
     WHERE table_name = $1 AND is_nullable = 'NO' AND column_default IS NULL`,
    [table],
  );
  const blanks = { text: randomId(), bool: false, timestamptz: daysAgo(50), jsonb: {} };
  const row = {
    ...Object.fromEntries(rows.map((it) => [it.name, blanks[it.type] ?? 0])),
    ...values,
  };
  const columns = Object.keys(row).join();
  await pool.query(
    `INSERT INTO ${table} (${columns})
     SELECT ${columns} FROM json_populate_record(NULL::${table}, $1)`,
    [row],
  );
}

async function tenantWithHistory(id) {
  await insert('tenants', { id });
  await insert('users', { tenant_id: id, id: 'sam' });
  await write(history(id));
}

beforeAll(async () => {
  postgres = await startPostgres();
  database = connectDatabase({ url: postgres.url, logger, statementTimeoutMs: 0 });
  ({ pool } = database);
  write = releasedWriter(pool);
  const only = (await pendingMigrations(database)).filter((name) => name < '0014');
  await migrate({ url: postgres.url, logger, only });
  for (const tenant of ['before', 'meanwhile']) await tenantWithHistory(tenant);
  await migrate({ url: postgres.url, logger, only: await pendingMigrations(database) });
  foundUnderLocks = await sessionsOf('before');
  await write([started('meanwhile', 15, 'renewed', 'g', 3)]);
  await migrate({ url: postgres.url, logger });
  await tenantWithHistory('after');
});

afterAll(async () => {
  await database?.close();
  await postgres?.stop();
});

const lastOf = async (tenant) => (await lastSignIns(pool, tenant, ['sam'])).get('sam');
const sessionsOf = (tenant) => searchSessions(pool, tenant, { limit: 10 });

test.each(['before', 'after'])('events indexed %s the migration are found', async (tenant) => {
  expect(await sessionsOf(tenant)).toMatchObject([
    { id: 'renewed', cookieHash: 'd', signedInAt: daysAgo(20) },
    { id: 'plain', cookieHash: 'c' },
  ]);
  expect(await lastOf(tenant)).toEqual(daysAgo(20));
});

test("the index is read after the migrations' transaction, and later sign-ins stand", async () => {
  expect(foundUnderLocks).toEqual([]);
  expect(await sessionsOf('meanwhile')).toMatchObject([
    { id: 'renewed', cookieHash: 'g', signedInAt: daysAgo(15) },
    { id: 'plain', cookieHash: 'c' },
  ]);
  expect(await lastOf('meanwhile')).toEqual(daysAgo(15));
  const pending = await pool.query(`SELECT FROM pending_backfills WHERE name = 'sign_ins'`);
  expect(pending.rowCount).toBe(0);
});

test('sessions and last sign-ins outlive their events, but an expired session goes', async () => {
  await dropExpired(pool, { auditRetentionDays: 1 });
  expect((await pool.query('SELECT FROM audit_events')).rowCount).toBe(0);
  expect((await pool.query(`SELECT FROM audit_sessions WHERE id = 'expired'`)).rowCount).toBe(0);
  expect([(await sessionsOf('after')).length, await lastOf('after')]).toEqual([2, daysAgo(20)]);
});

test("an erased user's last sign-in is erased", async () => {
  await write([entry('after', 'user.erased', 0, { userId: 'sam', userEpoch: 1 })]);
  expect([await lastOf('after'), await lastOf('before')]).toEqual([undefined, daysAgo(20)]);
});

test("a deleted tenant's rows go, also when the first release erases it", async () => {
  await pool.query(`UPDATE audit_heads SET state = 'erased' WHERE tenant_id = 'before'`);
  expect([await sessionsOf('before'), await lastOf('before')]).toEqual([[], undefined]);
});
