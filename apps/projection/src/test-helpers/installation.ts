import { randomBytes, randomUUID } from 'node:crypto';
import { indexedOffsets } from '@grantlog/audit';
import { connectDatabase, migrate } from '@grantlog/database';
import { createDirectory } from '@grantlog/directory';
import { recordsBetween } from '@grantlog/event-log';
import { createEvent } from '@grantlog/events';
import { createCipher } from '@grantlog/keys';
import { startPostgres, startRedis, waitFor } from '@grantlog/local-stores';
import { loadSettings } from '@grantlog/service';
import { createRedisStore, facts, writesOf } from '@grantlog/token-state';
import { Registry } from 'prom-client';
import { superviseIndexer } from '../audit/supervisor.ts';
import { startProjection } from '../state/projection.ts';

const SYSTEM = { actor: { type: 'system' } };

/** Real stores with two tenants, on the log that `logOf` opens, and projections to start on them. */
export async function startInstallation(logOf) {
  const errors = [];
  const logger = { debug() {}, info() {}, warn() {}, error: (_, line) => errors.push(line) };
  const settings = loadSettings({}, []);
  const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
  await migrate({ url: postgres.url, logger });
  const database = connectDatabase({ url: postgres.url, logger, statementTimeoutMs: 0 });
  const log = await logOf({ ...settings, pool: database.pool, logger });
  const state = createRedisStore({ redisUrl: redis.url, logger });
  const directory = createDirectory({
    ...{ database, logger, limits: settings, cipher: createCipher(randomBytes(32), []) },
    applyEvent: (event) => state.apply(event.tenantid, writesOf(event)),
    changesState: (event) => writesOf(event).length > 0,
    appendEvent: (event) => log.append(event),
    loggedVersion: async (id) =>
      facts.configVersion.decode((await state.read(id, ['v'])).values[0] ?? '0'),
  });
  const sql = async (text, values) => (await database.pool.query(text, values)).rows;
  await sql(`INSERT INTO tenants (id, slug, version, epoch, settings, quotas, sealed_secret, created_at)
    SELECT id, id, 1, 1, '{}', '{}', '', now() FROM unnest('{a,b}'::text[]) AS id`);
  await waitFor('the log', () => log.check().then(() => true));

  const parts = { database, log, state, directory, logger, settings, tracer: undefined };
  const running = [];
  const missed = [];
  const stop = () => Promise.all(running.splice(0).map((task) => task.stop()));

  async function append(draft) {
    const stamp = { id: randomUUID(), tenantId: 'a', timeMs: Date.now(), origin: SYSTEM };
    await waitFor('an append', () => log.append(createEvent(draft, stamp)).then(() => true));
  }
  const firstAnswer = (keys) =>
    waitFor('an answer', () => state.read('a', keys), { intervalMs: 1 });

  return {
    ...{ ...parts, redis, errors, missed, sql, append, stop, firstAnswer },
    start(changes = {}) {
      const metrics = new Registry();
      const projection = startProjection({ ...parts, metrics, ...changes });
      const listener = { indexed() {}, skipped() {}, missed: (count) => missed.push(count) };
      running.push(projection, superviseIndexer(parts, projection.gaps, listener));
      return { metrics, survey: () => waitFor('a survey', projection.gaps.survey) };
    },
    /** Gives the key that the event writes. */
    async revokeGrant() {
      const grantId = randomUUID();
      const data = { grantId, clientId: 'c', userId: 'u', reason: 'test', expiresAt: 2 ** 32 };
      await append({ type: 'grantlog.grant.revoked.v1', data });
      return facts.revoked(grantId).key;
    },
    /** Each tenant's epoch, as it is when token state first answers. */
    async epochs() {
      await firstAnswer(['v']);
      return (await sql('SELECT epoch FROM tenants ORDER BY id')).map(({ epoch }) => epoch);
    },
    caughtUp: () =>
      waitFor('both consumers', async () => {
        const ends = (await directory.relayOutbox()) && (await log.ends());
        const { offsets, ready } = await state.checkpoints.progress();
        const places = [offsets, await indexedOffsets(database.pool)];
        return ends && ready && places.every((one) => recordsBetween(one, ends) === 0);
      }),
    async close() {
      await stop();
      await directory.close();
      await Promise.all([log.close(), state.close()]);
      await database.close();
      await Promise.all([postgres.stop(), redis.stop()]);
    },
  };
}
