import { MAX_BATCH_ROWS } from '@grantlog/accounts';
import { batchesOf, problemsOf, type Entry } from '@grantlog/user-files';
import { z } from 'zod';
import { some } from '../progress-line.ts';
import type { ApiOptions } from '../tenant-api.ts';
import { withKnownRoles } from './known-roles.ts';
import { patientCall, type Call } from './patience.ts';
import { readUsers, type ReadOptions } from './read-users.ts';
import { createReport, type Outcome, type Report } from './report.ts';

export interface ImportOptions extends ApiOptions, ReadOptions {
  dryRun: boolean;
}

// While the server writes one batch, it checks the next, and the command reads a third.
const BATCHES_AT_ONCE = 2;

const IMPORT = `mutation ($input: ImportUserBatchInput!) {
  importUserBatch(input: $input) { created existing groupsCreated problems { index field message } }
}`;
const imported = z.object({
  importUserBatch: z.object({
    created: z.number(),
    existing: z.number(),
    groupsCreated: z.array(z.string()),
    problems: z.array(z.object({ index: z.number(), field: z.string(), message: z.string() })),
  }),
});

async function send(batch: Entry[], call: Call, dryRun: boolean): Promise<Outcome> {
  const sent = batch.filter((entry) => 'user' in entry);
  const input = { users: sent.map(({ user }) => user), dryRun };
  const { problems, ...counts } = (await call(IMPORT, { input }, imported)).importUserBatch;
  return { ...counts, problems: problemsOf(batch, problems) };
}

/** Reports batches in their order. After a failure it sends no more, and awaits those under way. */
async function sendAll(
  batches: AsyncIterable<Entry[]>,
  sendOne: (batch: Entry[]) => Promise<Outcome>,
  report: Report,
): Promise<void> {
  const underWay: Promise<Outcome | undefined>[] = [];
  const failures: unknown[] = [];
  async function finishOldest(): Promise<void> {
    const outcome = await underWay.shift();
    if (outcome) report.add(outcome);
  }
  try {
    for await (const batch of batches) {
      if (underWay.length === BATCHES_AT_ONCE) await finishOldest();
      if (failures.length > 0) break;
      underWay.push(sendOne(batch).catch((error: unknown) => void failures.push(error)));
    }
  } finally {
    while (underWay.length > 0) await finishOldest();
  }
  if (failures.length > 0) throw failures[0];
}

export async function importUsers(paths: string[], options: ImportOptions): Promise<void> {
  const { dryRun } = options;
  const read = await readUsers(paths, options);
  const report = createReport(read, dryRun);
  const call = patientCall(options, report.warn);
  // A wrong URL or key shows at once, and with no summary.
  await send([], call, true);

  const batches = batchesOf(withKnownRoles(read.entries, call, read.notes.note), MAX_BATCH_ROWS);
  await sendAll(batches, (batch) => send(batch, call, dryRun), report).catch((cause: Error) => {
    report.end();
    const advice = 'The import stopped early. Run it again: it skips the users who are there';
    throw new Error(`${cause.message}\n${advice}`, { cause });
  });
  const problems = report.end();
  // An empty pipe is often the sign of a program that failed before it.
  if (read.count() === 0) throw new Error('No user was found in the files');
  if (problems === 0) return;
  throw new Error(`${some(problems, 'row')} ${dryRun ? 'cannot' : 'could not'} be imported`);
}
