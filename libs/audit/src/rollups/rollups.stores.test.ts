import { connectDatabase, migrate } from '@grantlog/database';
import { randomId } from '@grantlog/keys';
import { startPostgres } from '@grantlog/local-stores';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { entryOf } from '../indexing/entry.ts';
import { createIndexWriter } from '../indexing/index-writer.ts';
import { dropExpired, eraseDeleted } from '../retention.ts';
import { releasedWriter } from '../test-helpers/released-writer.ts';
import { MAX_CLIENTS } from './counting.ts';
import { lastPeriods, UNIT_MS } from './periods.ts';
import { busiestClients, countedSince, readSeries } from './reading.ts';

const NOW_MS = Date.now();
const RETENTION = { auditRetentionDays: 365 };
const logger = { debug() {}, info() {}, warn() {}, error() {} };
let postgres, database, pool;

beforeAll(async () => {
  postgres = await startPostgres();
  await migrate({ url: postgres.url, logger });
  database = connectDatabase({ url: postgres.url, logger, statementTimeoutMs: 0 });
  ({ pool } = database);
}, 120_000);

afterAll(async () => {
  await database?.close();
  await postgres?.stop();
});

function entry(tenantid, type, data, daysAgo = 0) {
  const time = new Date(NOW_MS - daysAgo * UNIT_MS.day).toISOString();
  const envelope = { specversion: '1.0', id: randomId(), source: `/tenants/${tenantid}`, time };
  const event = { ...envelope, type: `grantlog.${type}.v1`, tenantid };
  return entryOf(JSON.stringify({ ...event, data: { actor: { type: 'system' }, ...data } }));
}

const token = (tenant, clientId, daysAgo = 0) =>
  entry(tenant, 'token.issued', { accessToken: { hash: randomId(), clientId } }, daysAgo);
const session = (tenant, id) =>
  entry(tenant, 'session.started', {
    session: { id, hash: randomId(), userId: 'sam', expiresAt: Math.floor(NOW_MS / 1000) + 9999 },
  });
const write = (entries) => createIndexWriter(pool, RETENTION)(entries, {});
const periods = (unit, count) => ({ unit, starts: lastPeriods(unit, count, NOW_MS) });
const today = async (tenant) => (await readSeries(pool, tenant, periods('day', 1)))[0];
const rowsOf = async (tenant) =>
  (await pool.query('SELECT unit FROM audit_rollups WHERE tenant_id = $1', [tenant])).rows;

test('an event counts once, in its own period, however often and wherever it is indexed', async () => {
  const tenant = randomId();
  const failure = entry(tenant, 'client.rejected', { reason: 'unknown_client' });
  const events = [token(tenant, 'a'), token(tenant, 'b'), token(tenant, 'b', 2), failure];
  const replica = createIndexWriter(pool, RETENTION);
  await replica([token(randomId(), 'a')], {});
  await Promise.all([write([...events, ...events]), write(events)]);
  // This one expects no duplicate, so it counts before its copy fails.
  await replica(events, {});

  const days = await readSeries(pool, tenant, periods('day', 3));
  expect(days.map(({ tokens }) => tokens)).toEqual([1, 0, 2]);
  const hours = await readSeries(pool, tenant, periods('hour', 24));
  expect(hours.at(-1)).toMatchObject({ tokens: 2, signIns: 0, failures: 1 });
  expect(await busiestClients(pool, tenant, periods('day', 3), 5)).toMatchObject([
    { clientId: 'b', tokens: 2 },
    { clientId: 'a', tokens: 1 },
  ]);
  expect(await countedSince(pool, tenant)).toBeNull();
});

test('a step-up is no new sign-in, in the same batch or a later one', async () => {
  const tenant = randomId();
  await write([session(tenant, 'one'), session(tenant, 'one')]);
  await write([session(tenant, 'one'), session(tenant, 'two')]);
  expect((await today(tenant)).signIns).toBe(2);
});

test('made-up client ids get no rows, and a period has a limited number of clients', async () => {
  const tenant = randomId();
  const ids = ['made-up', '\0', 'x'.repeat(5000)];
  await write(ids.map((clientId) => entry(tenant, 'signin.failed', { clientId })));
  expect(await rowsOf(tenant)).toHaveLength(2);

  const crowd = () => Array.from({ length: MAX_CLIENTS - 10 }, () => token(tenant, randomId()));
  await write([token(tenant, 'early'), ...crowd()]);
  await write([token(tenant, 'early'), ...crowd()]);
  expect(await rowsOf(tenant)).toHaveLength(2 * (MAX_CLIENTS + 1));
  expect(await today(tenant)).toMatchObject({ tokens: 2 * (MAX_CLIENTS - 9), failures: 3 });
  expect(await busiestClients(pool, tenant, periods('day', 1), 1)).toMatchObject([
    { clientId: 'early', tokens: 2 },
  ]);
});

test('figures are complete only since the last event that the first release indexed', async () => {
  const tenant = randomId();
  await write([token(tenant, 'a')]);
  await releasedWriter(pool)([token(tenant, 'a')]);
  expect(await countedSince(pool, tenant)).not.toBeNull();
  await write([token(tenant, 'a')]);
  const since = await countedSince(pool, tenant);
  expect(since.getTime()).toBeGreaterThanOrEqual(NOW_MS);
  await write([token(tenant, 'a')]);
  expect(await countedSince(pool, tenant)).toEqual(since);
});

test('rows go when they are old, and with their tenant whichever release erases it', async () => {
  const [old, deleted, erased] = [randomId(), randomId(), randomId()];
  await write([token(old, 'a', 5), token(old, 'a', 100), token(deleted, 'a'), token(erased, 'a')]);
  while (await dropExpired(pool, RETENTION));
  expect(await rowsOf(old)).toEqual([{ unit: 'day' }, { unit: 'day' }]);

  await write([entry(deleted, 'tenant.deleted', { configVersion: 2 })]);
  while (await eraseDeleted(pool));
  await pool.query(`UPDATE audit_heads SET state = 'erased' WHERE tenant_id = $1`, [erased]);
  await write([token(deleted, 'a')]);
  expect([...(await rowsOf(deleted)), ...(await rowsOf(erased))]).toEqual([]);
});
