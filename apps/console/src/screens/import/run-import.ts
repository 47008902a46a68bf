import { batchesOf, problemsOf, type Entry } from '@grantlog/user-files';
import { send } from '../../api/client.ts';
import type { Failure } from '../../api/failure.ts';
import { graphql } from '../../api/graphql.ts';

export const ImportBatch = graphql(`
  mutation ImportUserBatch($input: ImportUserBatchInput!) {
    importUserBatch(input: $input) {
      created
      existing
      groupsCreated
      problems {
        index
        field
        message
      }
    }
  }
`);

const BATCH_ROWS = 500;

export interface Report {
  dryRun: boolean;
  /** How many rows have been dealt with. */
  done: number;
  created: number;
  existing: number;
  groups: string[];
  problems: { place: string; problem: string }[];
  /** Why it ended early. */
  failure?: Failure;
}

/** Sends one batch at a time, and gives the report so far before each and at the end. */
export async function* runImport(entries: Entry[], dryRun: boolean): AsyncGenerator<Report> {
  let report: Report = { dryRun, done: 0, created: 0, existing: 0, groups: [], problems: [] };
  for await (const batch of batchesOf(entries, BATCH_ROWS)) {
    yield report;
    const users = batch.flatMap((entry) => ('user' in entry ? entry.user : []));
    const { data, failure } = await send(ImportBatch, { input: { users, dryRun } });
    if (failure) {
      report = { ...report, failure };
      break;
    }
    const { created, existing, groupsCreated, problems } = data.importUserBatch;
    report = {
      dryRun,
      done: report.done + batch.length,
      created: report.created + created,
      existing: report.existing + existing,
      // In a dry run, each batch finds the same groups missing.
      groups: [...new Set([...report.groups, ...groupsCreated])],
      problems: [...report.problems, ...problemsOf(batch, problems)],
    };
  }
  yield report;
}
