import { NewerDatabaseError, UnsuitableDatabaseError } from '@grantlog/database';
import { DecryptionError } from '@grantlog/keys';
import { createOutbound } from '@grantlog/outbound';
import type { Logger } from '@grantlog/runtime';
import { createDomainTable, readinessOf, startServer } from '@grantlog/service';
import { startTracer, unknownVariables } from '@grantlog/service';
import type { Check, Platform, Settings } from '@grantlog/service';
import { setTimeout as sleep } from 'node:timers/promises';
import { collectDefaultMetrics, Registry } from 'prom-client';
import type { AppEntry, StoreName } from './app-table.ts';
import { addHashingMetrics } from './hashing-metrics.ts';
import { stopStep, untilAborted } from './stopping.ts';
import { requireMigrated, type Stores } from './stores.ts';

export interface Run {
  service: string;
  apps: readonly AppEntry[];
  settings: Settings;
  logger: Logger;
  stores: Stores;
  stopping: AbortController;
  /** Called once every store has answered. `/readyz` waits for it. */
  announce(): Promise<void> | void;
}

const POLL_MS = 200;
// nginx sends requests to any port that is open, so it stays shut while the stores connect.
const WARM_UP_MS = 5000;

const LASTING = [DecryptionError, NewerDatabaseError, UnsuitableDatabaseError];

/** A database that is behind is waited for. One that these settings can never use ends the run. */
async function checkDatabase({ service, stores, stopping }: Run): Promise<void> {
  try {
    await requireMigrated(stores.database, { makesTables: service === 'projection' });
    await stores.directory.checkMasterKey();
  } catch (error) {
    if (LASTING.some((kind) => error instanceof kind)) stopping.abort(error);
    throw error;
  }
}

function checksOf(run: Run): Check[] {
  const { apps, stores } = run;
  const check = (name: StoreName, probe: Check['run']): Check => ({
    name,
    run: probe,
    vital: apps.some(({ vital }) => vital === name),
  });
  return [
    check('Postgres', () => stores.database.check()),
    check('event log', () => stores.log.check()),
    check('token state', () => stores.state.check()),
    // Only once: a replica of the last release must stay ready while the next one migrates.
    { name: 'migrations', run: () => checkDatabase(run), vital: false },
  ];
}

async function platformOf({ service, settings, logger, stores, stopping }: Run): Promise<Platform> {
  const metrics = new Registry();
  // The default samples the event loop a hundred times a second, which an idle service would feel.
  collectDefaultMetrics({ register: metrics, eventLoopMonitoringPrecision: 200 });
  addHashingMetrics(metrics);
  return {
    ...stores,
    settings,
    logger,
    metrics,
    stopping: stopping.signal,
    domains: createDomainTable(stores.state, stores.directory.domains),
    tracer: await startTracer(settings, service, logger),
    outbound: createOutbound({
      allowedRanges: settings.outboundAllowedRanges,
      ca: settings.outboundCa,
    }),
  };
}

function explainListening(error: unknown, { host, port }: Settings): never {
  const { syscall, code }: NodeJS.ErrnoException = error instanceof Error ? error : new Error();
  if (syscall !== 'listen' && syscall !== 'getaddrinfo') throw error;
  const problem =
    code === 'EADDRINUSE'
      ? `Port ${port} is in use. Stop what is using it, or set GRANTLOG_PORT`
      : `Cannot listen on ${host}, port ${port} (${code}). Check GRANTLOG_HOST and GRANTLOG_PORT`;
  throw new Error(problem, { cause: error });
}

/** Serves the apps until `stopping` aborts, then drains. Rejects if it aborted for a fault. */
export async function runApps(run: Run): Promise<void> {
  const { settings, logger, stopping } = run;
  // Node would print the error with all its fields, which can hold a request.
  process.on('uncaughtException', (err) => {
    logger.error({ err }, 'Exiting after an unexpected error');
    process.exit(1);
  });
  for (const name of unknownVariables(process.env)) {
    logger.warn({ name }, 'This variable is not a setting, and is ignored');
  }
  const apps = await Promise.all(run.apps.map(async ({ load }) => (await load()).app));
  const platform = await platformOf(run);
  const waitingFor = readinessOf(checksOf(run), logger);
  let announced = false;

  async function readiness(): Promise<string[]> {
    const names = await waitingFor();
    return names.length > 0 || announced ? names : ['start-up'];
  }
  async function waitForStores(limitMs: number): Promise<void> {
    const deadline = Date.now() + limitMs;
    while (!stopping.signal.aborted && Date.now() < deadline && (await waitingFor()).length > 0) {
      await sleep(POLL_MS);
    }
  }

  const server = await startServer(platform, apps, readiness, () =>
    waitForStores(WARM_UP_MS),
  ).catch((error: unknown) => explainListening(error, settings));
  try {
    await waitForStores(Infinity);
    if (!stopping.signal.aborted) await run.announce();
    announced = true;
    await untilAborted(stopping.signal);
  } finally {
    stopping.abort();
    await stopStep('The server', server.stop(), logger, settings.drainSeconds * 1000);
    platform.outbound.close();
    await stopStep('Tracing', platform.tracer?.stop(), logger);
  }
  const reason: unknown = stopping.signal.reason;
  if (reason instanceof Error && reason.name !== 'AbortError') throw reason;
}
