import { freePort, scratchFolder } from '@grantlog/local-stores';
import { spawnTethered } from '@grantlog/processes';
import { readFile } from 'node:fs/promises';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUNDLE, environmentWith } from './cli.ts';
import { dnsSettings } from './domains.ts';
import { TEST_SETTINGS, type Server } from './server.ts';
import { waitFor } from './wait-for.ts';

const START_MS = 110_000;

export interface Embedded extends Server {
  dataDir: string;
  pid: number;
  /** All that it has printed. */
  output(): string;
  /** Sends SIGTERM and resolves with the exit code. */
  stop(): Promise<number | null>;
  kill(): Promise<void>;
}

async function databaseUrlIn(dataDir: string): Promise<string> {
  const read = (path: string): Promise<string> => readFile(join(dataDir, 'postgres', path), 'utf8');
  const port = (await read('data/postmaster.pid')).split('\n')[3];
  return `postgresql://grantlog:${(await read('password')).trim()}@127.0.0.1:${port}/postgres`;
}

/** Runs `grantlog start` until it is ready, on a free port and a new folder unless `env` names them. */
export async function startEmbedded(
  env: Record<string, string> = {},
  bundle = BUNDLE,
): Promise<Embedded> {
  const scratch = scratchFolder('embedded');
  const logFile = join(scratch, 'grantlog.log');
  const dataDir = env.GRANTLOG_DATA_DIR ?? join(scratch, 'data');
  const port = env.GRANTLOG_PORT ?? String(await freePort());
  const settings = {
    ...TEST_SETTINGS,
    ...(await dnsSettings()),
    GRANTLOG_DATA_DIR: dataDir,
    GRANTLOG_PORT: port,
    ...env,
  };
  const child = spawnTethered(process.execPath, [bundle, 'start'], {
    logFile,
    env: environmentWith(settings),
  });

  const output = (): string => readFileSync(logFile, 'utf8');
  async function stop(): Promise<number | null> {
    await child.end('SIGTERM');
    return child.exited;
  }

  const isReady = (): boolean => output().includes('Grantlog is ready');
  await waitFor(() => isReady() || !child.running(), START_MS).catch(() => undefined);
  if (!isReady()) {
    await stop();
    throw new Error(`grantlog start failed:\n${output()}`);
  }

  const url = `http://127.0.0.1:${port}`;
  const all = [url];
  return {
    mode: 'embedded',
    url,
    operatorKey: settings.GRANTLOG_OPERATOR_KEY,
    masterKey: settings.GRANTLOG_MASTER_KEY,
    databaseUrl: await databaseUrlIn(dataDir),
    kafkaBrokers: [],
    redisUrl: '',
    replicas: {
      authorize: all,
      token: all,
      introspection: all,
      projection: all,
      'tenant-api': all,
    },
    logFiles: [logFile],
    env: settings,
    dataDir,
    pid: child.pid,
    output,
    stop,
    kill: () => child.end('SIGKILL'),
  };
}
