import { connectDatabase } from '@grantlog/database';
import { EventTable, type Offsets } from '@grantlog/event-log';
import type { Logger } from '@grantlog/runtime';
import { checkMail } from '@grantlog/service';
import { requireMigrated } from '../stores.ts';
import type { Findings } from './findings.ts';
import { followProbe } from './flow-checks.ts';
import { checkGaps } from './gap-checks.ts';

const ANSWER_MS = 10_000;
const OFFSET = /^grantlog_projection_offset\{partition="([^"]+)"\} (\d+)$/gm;

/** Token state is in the server's memory, so only the server can say how far it has got. */
async function appliedAt(serverUrl: string): Promise<Offsets> {
  const response = await fetch(`${serverUrl}/metrics`, { signal: AbortSignal.timeout(ANSWER_MS) });
  const found = [...(await response.text()).matchAll(OFFSET)];
  return Object.fromEntries(found.map(([, partition = '', offset]) => [partition, Number(offset)]));
}

/** Checks a running embedded server through its own Postgres. */
export async function checkEmbeddedFlow(
  findings: Findings,
  { serverUrl, databaseUrl }: { serverUrl: string; databaseUrl: string },
  logger: Logger,
): Promise<void> {
  const database = connectDatabase({ url: databaseUrl, logger });
  // The bare table: a whole log would begin to drop old events, by this command's settings.
  const log = new EventTable(database.pool);
  try {
    const usable = await findings.checkEach('Event log', async () => {
      await requireMigrated(database).catch((cause: unknown) => {
        throw new Error('the running server is of another release. Restart it', { cause });
      });
      return checkGaps(database, []);
    });
    if (usable) await findings.check('Mail', () => checkMail(database));
    const flow = { database, log, applied: () => appliedAt(serverUrl) };
    if (usable) await findings.checkEach('Flow', () => followProbe(flow));
  } finally {
    await database.close();
  }
}
