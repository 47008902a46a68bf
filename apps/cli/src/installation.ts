import { appliedMigrations, connectDatabase, migrate } from '@grantlog/database';
import { startEmbeddedPostgres, type EmbeddedPostgres } from '@grantlog/embedded-postgres';
import { createPostgresLog } from '@grantlog/event-log';
import type { Logger } from '@grantlog/runtime';
import type { Settings, SettingsWith } from '@grantlog/service';
import { createMemoryStore } from '@grantlog/token-state';
import { mkdir } from 'node:fs/promises';
import { postgresFolder, refuseUnfinishedRestore } from './data-folder.ts';
import { loadKeys, saveKeys, type Keys } from './first-start/keys.ts';
import { stopStep } from './stopping.ts';
import { joinStores, openDatabase, type Stores } from './stores.ts';

interface EmbeddedStores {
  /** With the folder's keys and database filled in. */
  settings: SettingsWith<'masterKey' | 'operatorKey' | 'databaseUrl'>;
  stores: Stores;
}

export interface Installation extends EmbeddedStores {
  keys: Keys;
  postgres: EmbeddedPostgres;
  close(): Promise<void>;
}

/** A first start migrates only after it has written its keys, wherever it is interrupted. */
async function hasData(url: string, logger: Logger): Promise<boolean> {
  const database = connectDatabase({ url, logger });
  return (await appliedMigrations(database.pool).finally(database.close)).length > 0;
}

/** The embedded mode's stores on a Postgres, which is migrated first. */
export async function openEmbeddedStores(
  given: Settings,
  { masterKey, previousMasterKeys, operatorKey }: Keys,
  databaseUrl: string,
  logger: Logger,
): Promise<EmbeddedStores> {
  const keys = { masterKey, previousMasterKeys, operatorKey };
  const settings = { ...given, ...keys, databaseUrl, databaseCa: undefined };
  await migrate({ url: databaseUrl, logger });
  const database = openDatabase(settings, logger);
  const log = createPostgresLog({ ...settings, pool: database.pool, logger });
  const state = createMemoryStore();
  const stores = joinStores(settings, logger, { database, log, state }, { demoInbox: given.demo });
  return { settings, stores };
}

/** Takes the data folder, making it if need be, and starts its Postgres, fully migrated. */
export async function openInstallation(given: Settings, logger: Logger): Promise<Installation> {
  refuseUnfinishedRestore(given);
  await mkdir(given.dataDir, { recursive: true, mode: 0o700 }).catch((cause: Error) => {
    throw new Error(`GRANTLOG_DATA_DIR cannot be used: ${cause.message}`, { cause });
  });
  const postgres = await startEmbeddedPostgres({ folder: postgresFolder(given) });
  let opened: EmbeddedStores | undefined;
  async function close(): Promise<void> {
    await stopStep('A store', opened?.stores.close(), logger);
    await postgres.stop();
  }

  try {
    const keys = await loadKeys(given, await hasData(postgres.url, logger));
    opened = await openEmbeddedStores(given, keys, postgres.url, logger);
    await opened.stores.directory.checkMasterKey();
    await saveKeys(given.dataDir, keys);
    return { ...opened, keys, postgres, close };
  } catch (error) {
    await close();
    throw error;
  }
}
