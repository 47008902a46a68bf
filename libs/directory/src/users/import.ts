import { Batch, conflictOf, parseImportBatch, sameUser, type ImportRow } from '@grantlog/accounts';
import { InputError } from '@grantlog/input';
import type { Author, Context } from '../context.ts';
import { overQuota } from '../rows.ts';
import { changeTenant, type Change } from '../tenants/change.ts';
import { identifier, insertUsers, withHash } from './creation.ts';
import { loadRoster } from './roster.ts';
import { inImportTurn } from './transfer-turns.ts';

export interface ImportProblem {
  index: number;
  /** Empty for the row as a whole. */
  field: string;
  message: string;
}

export interface ImportReport {
  created: number;
  existing: number;
  groupsCreated: string[];
  problems: ImportProblem[];
}

type Rows = readonly (ImportRow | InputError)[];

interface Plan {
  /** The rows to create, by their index. */
  fresh: Map<number, ImportRow>;
  report: ImportReport;
}

function problemOf(index: number, { field, problem }: InputError): ImportProblem {
  return { index, field, message: `${field || 'The row'} ${problem}` };
}

/** Decides for each row, in order, whether it is new, is already there or has a problem. */
async function planOf(change: Change, rows: Rows, needsHashes: boolean): Promise<Plan> {
  const identify = identifier(change);
  const entries = rows.map((row) => (row instanceof InputError ? row : { row, ...identify(row) }));
  const roster = await loadRoster(
    change,
    entries.flatMap((entry) => (entry instanceof InputError ? [] : [entry])),
  );
  const { maxUsers } = change.quotas;
  const batch = new Batch();
  const fresh = new Map<number, ImportRow>();
  const problems: ImportProblem[] = [];

  function whyNotCreated(row: ImportRow): InputError | undefined {
    if (change.row.userCount + fresh.size >= maxUsers) return overQuota(maxUsers, 'users');
    if (!needsHashes || row.password === undefined) return undefined;
    return new InputError('', 'met another change to the same user: send it again', 'CONFLICT');
  }

  function take(index: number, entry: (typeof entries)[number]): InputError | undefined {
    if (entry instanceof InputError) return entry;
    const ownId = sameUser(roster, entry);
    const problem =
      batch.repeatIn(entry) ??
      conflictOf(roster, entry, ownId) ??
      (ownId === undefined ? whyNotCreated(entry.row) : undefined);
    if (problem) return problem;
    batch.add({ ...entry, id: entry.id ?? ownId });
    if (ownId === undefined) fresh.set(index, entry.row);
    return undefined;
  }

  for (const [index, entry] of entries.entries()) {
    const problem = take(index, entry);
    if (problem) problems.push(problemOf(index, problem));
  }
  const existing = rows.length - fresh.size - problems.length;
  return { fresh, report: { created: fresh.size, existing, groupsCreated: [], problems } };
}

/** Hashes the passwords of the rows that would be created. No lock is held meanwhile. */
async function withHashes(tenantId: string, rows: Rows, plan: () => Promise<Plan>): Promise<Rows> {
  if (rows.every((row) => row instanceof InputError || row.password === undefined)) return rows;
  const hashed = [...rows];
  for (const [index, row] of (await plan()).fresh) {
    hashed[index] = { ...(await withHash(tenantId, row)), groups: row.groups, roles: row.roles };
  }
  return hashed;
}

export function importBatch(
  context: Context,
  tenantId: string,
  { users, dryRun }: { users: unknown; dryRun: boolean },
  author: Author,
): Promise<ImportReport> {
  const locked = <T>(work: (change: Change) => Promise<T>): Promise<T> =>
    changeTenant(context, tenantId, author, work);

  return inImportTurn(context, tenantId, async ({ read, write }) => {
    const parsed = parseImportBatch(users);
    const preview = (): Promise<Plan> =>
      read(() => locked((change) => planOf(change, parsed, false)));
    if (dryRun) return (await preview()).report;
    const rows = await withHashes(tenantId, parsed, preview);
    return write(() =>
      locked(async (change) => {
        const { fresh, report } = await planOf(change, rows, true);
        await insertUsers(change, [...fresh.values()]);
        return report;
      }),
    );
  });
}
