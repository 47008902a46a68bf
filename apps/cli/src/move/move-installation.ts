import { keepUsedSlugs } from '@grantlog/directory';
import { readAll } from '@grantlog/event-log';
import { parseEvent, TOPICS } from '@grantlog/events';
import type { Logger } from '@grantlog/runtime';
import type { SettingsWith } from '@grantlog/service';
import type { PoolClient } from 'pg';
import { counted, progressLine } from '../progress-line.ts';
import { patiently } from '../store-access.ts';
import type { Stores } from '../stores.ts';
import { listOf } from '../tables/catalogue.ts';
import { inTransaction } from '../tables/transaction.ts';
import { copyTables, tablesToMove } from './copy-tables.ts';

export interface Side {
  settings: SettingsWith<'databaseUrl'>;
  stores: Stores;
}

async function requireNoTenant(target: PoolClient): Promise<void> {
  if ((await target.query('SELECT 1 FROM tenants LIMIT 1')).rowCount === 0) return;
  throw new Error(
    "The cluster's database already has tenants. Only an empty one can be moved into",
  );
}

async function copyEvents({ stores, settings }: Side, to: Stores): Promise<void> {
  const line = progressLine('Copying events');
  let copied = 0;
  await readAll(stores.log, TOPICS, async ({ partition, records }, left) => {
    const events = records
      .filter(({ offset }) => !settings.skipRecords.includes(`${partition}@${offset}`))
      .map(({ value }) => parseEvent(value));
    await Promise.all(events.map((event) => patiently(() => to.log.append(event))));
    copied += events.length;
    line.update(copied, copied + left);
  });
  line.end(`Copied ${counted(copied)} events to Kafka.`);
}

/**
 * The tenants appear in the cluster with the last step, all at once. Until then a failure leaves
 * only events of tenants that the cluster does not have, and another try repeats them harmlessly.
 */
export function moveInstallation(from: Side, to: Side, logger: Logger): Promise<void> {
  return inTransaction(from.settings, logger, (source) =>
    inTransaction(to.settings, logger, async (target) => {
      const tables = await tablesToMove(source);
      // Asked first without the locks, which would stall a cluster that is in use.
      await requireNoTenant(target);
      await copyEvents(from, to.stores);
      await target.query(`LOCK ${listOf(tables)}, audit_offsets`);
      await requireNoTenant(target);
      // A cluster with no tenants may have had some, whose slugs stay used.
      const used = await target.query<{ slug: string }>('SELECT slug FROM used_slugs');
      await target.query(`TRUNCATE ${listOf(tables)}, audit_offsets`);
      console.log(`Copied ${counted(await copyTables(source, target, tables))} rows to Postgres.`);
      await keepUsedSlugs(
        target,
        used.rows.map(({ slug }) => slug),
      );
      // Token state may have a token and not yet its revocation, so it must not answer.
      await patiently(() => to.stores.state.checkpoints.reset());
    }),
  );
}
