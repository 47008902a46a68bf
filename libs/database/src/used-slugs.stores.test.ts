import { startPostgres } from '@grantlog/local-stores';
import { expect, test } from '@jest/globals';
import { migrations } from './generated/migrations.ts';
import { connectDatabase, migrate } from './index.ts';

const quiet = () => undefined;
const logger = { debug: quiet, info: quiet, warn: quiet, error: quiet };
const type = 'grantlog.tenant.created.v1';
const created = (slug) => JSON.stringify({ type, data: { slug, configVersion: 1 } });

test('an upgrade keeps the slugs in the outbox and the audit index, and asks for the log', async () => {
  const { url, stop } = await startPostgres();
  const database = connectDatabase({ url, logger, statementTimeoutMs: 60_000 });
  const rowsOf = async (query) => (await database.pool.query(query)).rows;
  try {
    const only = migrations.map(({ name }) => name).filter((name) => name < '0008');
    await migrate({ url, logger, only });
    await database.pool.query(`
      INSERT INTO outbox (tenant_id, event) VALUES ('one', '${created('waiting')}');
      CREATE TABLE audit_events_all PARTITION OF audit_events DEFAULT;
      INSERT INTO audit_heads VALUES ('two', 7, 1, 'deleted');
      INSERT INTO audit_events (time, seq, tenant_key, id, type, json)
      VALUES (now(), 1, 7, 'event', '${type}', '${created('indexed')}')`);
    await migrate({ url, logger });
    const slugs = await rowsOf('SELECT slug FROM used_slugs ORDER BY slug');
    expect(slugs).toEqual([{ slug: 'indexed' }, { slug: 'waiting' }]);
    expect(await rowsOf('SELECT name FROM pending_backfills')).toEqual([{ name: 'used_slugs' }]);
  } finally {
    await database.close();
    await stop();
  }
});
