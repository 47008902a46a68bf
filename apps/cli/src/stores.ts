import {
  connectDatabase,
  pendingMigrations,
  requireSuitable,
  type Database,
} from '@grantlog/database';
import { createDirectory, type Directory } from '@grantlog/directory';
import type { EventLog } from '@grantlog/event-log';
import { createCipher, type Cipher } from '@grantlog/keys';
import type { Logger } from '@grantlog/runtime';
import type { Platform, SettingsWith } from '@grantlog/service';
import { facts, moveDomainMark, writesOf, type StateStore } from '@grantlog/token-state';

export interface Stores extends Pick<Platform, 'database' | 'log' | 'state'> {
  cipher: Cipher;
  directory: Directory;
  close(): Promise<void>;
}

export function openDatabase(settings: SettingsWith<'databaseUrl'>, logger: Logger): Database {
  const { databaseUrl: url, databaseCa: ca, databasePoolSize: maxConnections } = settings;
  return connectDatabase({ url, ca, maxConnections, logger });
}

/** Rejects unless the database can be relied on, and has exactly this release's migrations. */
export async function requireMigrated(
  database: Database,
  use = { makesTables: false },
): Promise<void> {
  await requireSuitable(database, use);
  const pending = await pendingMigrations(database);
  if (pending.length > 0) {
    throw new Error(`The database lacks ${pending.join(', ')}. Run \`grantlog migrate\``);
  }
}

/** Puts the directory on top of a mode's three stores. */
export function joinStores(
  settings: SettingsWith<'masterKey'>,
  logger: Logger,
  { database, log, state }: { database: Database; log: EventLog; state: StateStore },
  { demoInbox } = { demoInbox: false },
): Stores {
  const cipher = createCipher(settings.masterKey, settings.previousMasterKeys);
  const directory = createDirectory({
    database,
    cipher,
    logger,
    async applyEvent(event) {
      await state.apply(event.tenantid, writesOf(event));
      await moveDomainMark(state, event);
    },
    changesState: (event) => writesOf(event).length > 0,
    appendEvent: (event) => log.append(event),
    async loggedVersion(tenantId) {
      const { values } = await state.read(tenantId, [facts.configVersion.key]);
      return facts.configVersion.decode(values[0] ?? '0');
    },
    async loggedUserVersions(tenantId, userIds) {
      const wanted = userIds.map((id) => facts.userVersion(id));
      const { values } = await state.read(
        tenantId,
        wanted.map(({ key }) => key),
      );
      return wanted.map((fact, index) => fact.decode(values[index] ?? '0'));
    },
    limits: settings,
    sharedMail: { operatorServer: settings.smtpUrl !== undefined, demoInbox },
  });
  async function close(): Promise<void> {
    await directory.close();
    await Promise.all([log.close(), state.close()]);
    await database.close();
  }
  return { database, log, state, cipher, directory, close };
}
