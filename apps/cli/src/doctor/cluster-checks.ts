import { indexedOffsets } from '@grantlog/audit';
import { findLosses, recordsBetween } from '@grantlog/event-log';
import { auditWitness } from '@grantlog/projection';
import type { Logger } from '@grantlog/runtime';
import { checkMail } from '@grantlog/service';
import { openClusterStores, type ClusterSettings } from '../cluster-stores.ts';
import { counted } from '../progress-line.ts';
import { patiently } from '../store-access.ts';
import type { Stores } from '../stores.ts';
import { checkDatabase } from './database-checks.ts';
import { ok, problem, warning, type Findings, type Verdict } from './findings.ts';
import { followProbe, notProved } from './flow-checks.ts';
import { checkGaps } from './gap-checks.ts';
import { checkKafka } from './kafka-check.ts';
import { checkRedis } from './redis-check.ts';

const USUAL_LAG = 10_000;
const USUAL_OUTBOX = 1000;

async function checkProjection({ log, state }: Stores): Promise<Verdict> {
  const ends = await patiently(() => log.ends());
  const { generation, ready, offsets } = await state.checkpoints.progress();
  if (generation === undefined) {
    return problem('not built, so requests get 503. Start the projection service');
  }
  const lag = recordsBetween(offsets, ends);
  if (!ready)
    return problem(
      `not ready, with ${counted(lag)} events to go. See \`grantlog rebuild --watch\``,
    );
  const text = `ready, and ${counted(lag)} events behind the log`;
  return lag > USUAL_LAG ? warning(`${text}. See whether the projection is running`) : ok(text);
}

async function checkAuditIndex({ log, database }: Stores): Promise<Verdict> {
  const offsets = await indexedOffsets(database.pool);
  const ends = await patiently(() => log.ends());
  if (recordsBetween(ends, offsets) > 0) {
    return problem(
      'its offsets are from another log. Stop the projection, and run DELETE FROM audit_offsets',
    );
  }
  const lag = recordsBetween(offsets, ends);
  const text = `${counted(lag)} events behind the log`;
  return lag > USUAL_LAG ? warning(`${text}. See whether the projection is running`) : ok(text);
}

async function checkOutbox({ directory }: Stores): Promise<Verdict> {
  const depth = await directory.outboxDepth();
  const text = `${counted(depth)} events are waiting for the log`;
  return depth > USUAL_OUTBOX
    ? warning(`${text}. See whether tenant-api can reach Kafka`)
    : ok(text);
}

async function checkVersions({ directory }: Stores): Promise<Verdict> {
  const count = await directory.countOutdated();
  if (count === 0) return ok('Postgres is up to date with the log');
  return problem(
    `${counted(count)} are older in Postgres than in the log. Run \`grantlog reconcile\``,
  );
}

async function checkLog(stores: Stores, lifetimes: ClusterSettings): Promise<Verdict[]> {
  const { database, log } = stores;
  const surveyed = { pool: database.pool, log, lifetimes, witness: auditWitness(stores) };
  return checkGaps(database, await patiently(() => findLosses(surveyed)));
}

async function checkFlow(stores: Stores): Promise<Verdict[]> {
  const { checkpoints } = stores.state;
  if ((await checkpoints.progress()).generation === undefined) {
    return [notProved('no projection is running')];
  }
  return followProbe({ ...stores, applied: async () => (await checkpoints.progress()).offsets });
}

/** Each store is checked even when another is down; what needs several, once they all answer. */
export async function checkCluster(
  findings: Findings,
  settings: ClusterSettings,
  logger: Logger,
): Promise<void> {
  const stores = openClusterStores(settings, logger);
  try {
    const postgres = await checkDatabase(
      findings,
      stores,
      'Check GRANTLOG_DATABASE_URL and GRANTLOG_DATABASE_CA',
    );
    if (postgres) await findings.check('Outbox', () => checkOutbox(stores));
    if (postgres) await findings.check('Mail', () => checkMail(stores.database));
    const kafka = await findings.check(
      'Kafka',
      () => checkKafka(settings, logger),
      'Check GRANTLOG_KAFKA_BROKERS, and the TLS and SASL settings',
    );
    const redis = await findings.check(
      'Redis',
      () => checkRedis(stores, settings),
      'Check GRANTLOG_REDIS_URL and GRANTLOG_REDIS_CA',
    );
    const ready =
      kafka && redis && (await findings.check('Token state', () => checkProjection(stores)));
    if (kafka && postgres) await findings.check('Audit index', () => checkAuditIndex(stores));
    if (ready && postgres) await findings.check('Tenants', () => checkVersions(stores));
    if (kafka && postgres) await findings.checkEach('Event log', () => checkLog(stores, settings));
    if (kafka && postgres && redis) await findings.checkEach('Flow', () => checkFlow(stores));
    else findings.add('Flow', notProved('a store has a problem'));
  } finally {
    await stores.close();
  }
}
