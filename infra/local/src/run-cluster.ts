import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bannerOf, consoleLinksOf, loadDemo, unwantedDemo } from '@grantlog/cli/first-start';
import { loadKeys, saveKeys } from '@grantlog/cli/first-start';
import { tryListening } from '@grantlog/local-stores';
import { lockFolder } from '@grantlog/processes';
import { createLogger, loadSettings, type Settings } from '@grantlog/service';
import { deploy, type ClusterOptions, type Deployment } from './cluster/deployment.ts';

const KAFKA_FLAGS = ['-XX:+UseSerialGC', '-Xms256m', '-Xmx768m'];
const WATCH_MS = 1000;

type WhenReady = (deployment: Deployment) => void;

const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

async function requirePort({ port, host }: Settings): Promise<void> {
  await tryListening(port, host).catch((cause: NodeJS.ErrnoException) => {
    const message =
      cause.code === 'EADDRINUSE'
        ? `Port ${port} is in use. Stop what holds it, or set GRANTLOG_PORT.`
        : `Cannot listen on ${host}:${port} (${cause.code}). See GRANTLOG_HOST and GRANTLOG_PORT.`;
    throw new Error(message, { cause });
  });
}

function givenVariables(): Record<string, string> {
  const given = Object.entries(process.env).flatMap(([name, value]): [string, string][] =>
    name.startsWith('GRANTLOG_') && value?.trim() ? [[name, value]] : [],
  );
  return Object.fromEntries(given);
}

function addressLines({ kafka, redis, postgres, replicas, logs, ...rest }: Deployment): string {
  const row = (label: string, value: string): string => `  ${label.padEnd(17)}${value}`;
  const given = (name: string): string => `from GRANTLOG_${name}`;
  const sentinel = redis?.sentinel ? [row('Redis Sentinel', rest.redisUrl)] : [];
  return [
    '',
    'Cluster',
    row('Kafka', kafka ? kafka.brokers.join() : given('KAFKA_BROKERS')),
    row('Redis', redis?.url ?? given('REDIS_URL')),
    ...sentinel,
    row('Postgres', postgres?.url ?? given('DATABASE_URL')),
    ...Object.values(replicas)
      .flat()
      .map(({ name, url, pid }) => row(name, `${url} (pid ${pid})`)),
    row('Logs', logs),
  ].join('\n');
}

/** Says when a process has ended. It is left down, so that an outage can be tried by hand. */
function watch({ kafka, redis, postgres, gateway, replicas, logs }: Deployment): () => void {
  const services = Object.values(replicas).flat();
  const watched = new Map([
    ...Object.entries({ Kafka: kafka, Redis: redis, Postgres: postgres, nginx: gateway }),
    ...services.map((each) => [each.name, each] as const),
  ]);
  const timer = setInterval(() => {
    for (const [name, each] of watched) {
      if (each?.running() !== false) continue;
      console.error(`${name} has ended and will not be restarted. See ${logs}`);
      watched.delete(name);
    }
  }, WATCH_MS);
  return () => clearInterval(timer);
}

async function run(shape: ClusterOptions, whenReady: WhenReady | undefined): Promise<void> {
  const given = loadSettings(process.env);
  // Beside the embedded mode's data and apart from it: the two keep their logs in different stores.
  const dataDir = join(resolve(given.dataDir), 'cluster');
  const unlock = await lockFolder(dataDir);
  await requirePort(given);
  // The first start writes its keys before it starts a store.
  const hasData = existsSync(join(dataDir, 'postgres'));
  const keys = await loadKeys({ ...given, dataDir }, hasData);
  const { masterKey, operatorKey } = keys;

  console.log('Starting Kafka, Redis, Postgres, the services and nginx');
  const deployment = await deploy({
    ...shape,
    folder: dataDir,
    port: given.port,
    kafkaFlags: KAFKA_FLAGS,
    env: {
      ...givenVariables(),
      ...{ GRANTLOG_MASTER_KEY: masterKey, GRANTLOG_MASTER_KEY_FILE: '' },
      ...{ GRANTLOG_OPERATOR_KEY: operatorKey, GRANTLOG_OPERATOR_KEY_FILE: '' },
    },
  });
  await saveKeys(dataDir, keys);
  // Until here a signal simply ends this process, and the others with it.
  const signalled = new Promise((done) => process.on('SIGINT', done).on('SIGTERM', done));

  const settings = { ...given, dataDir, operatorKey, databaseUrl: deployment.databaseUrl };
  const withoutDemo = (error: unknown): undefined =>
    void console.error(`Going on without a demo tenant: ${messageOf(error)}`);
  const demo = settings.demo ? await loadDemo(settings).catch(withoutDemo) : undefined;
  const warning = await unwantedDemo(settings, createLogger(settings, 'cluster'));
  const links = await consoleLinksOf(settings, keys, demo).catch((error: unknown) => {
    console.error(`Going on without a link to the console: ${messageOf(error)}`);
    return {};
  });
  console.log(`${addressLines(deployment)}\n${bannerOf(settings, keys, demo, links, warning)}`);

  whenReady?.(deployment);
  const stopWatching = watch(deployment);
  await signalled;
  stopWatching();
  console.log('Stopping');
  await deployment.stop();
  await unlock();
}

/** Runs a cluster in the data folder until a signal comes. A failure ends the process. */
export async function runCluster(shape: ClusterOptions, whenReady?: WhenReady): Promise<void> {
  // kafkajs sets a negative timeout, which Node would warn of.
  process.removeAllListeners('warning');
  await run(shape, whenReady).catch((error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  });
}
