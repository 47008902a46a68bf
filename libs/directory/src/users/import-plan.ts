import { Batch, conflictOf, sameUser, type Identity, type ImportRow } from '@grantlog/accounts';
import { InputError } from '@grantlog/input';
import { randomId } from '@grantlog/keys';
import { beginMembershipImport } from '../access/imported-memberships.ts';
import { checkQuota } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { identifier, insertUsers, type Newcomer } from './creation.ts';
import { loadRoster } from './roster.ts';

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

export type Rows = readonly (ImportRow | InputError)[];

export interface ImportPlan {
  /** The indexes of the rows that would be created. */
  fresh: ReadonlySet<number>;
  report: ImportReport;
  write(): Promise<void>;
}

function problemOf(index: number, { field, problem }: InputError): ImportProblem {
  return { index, field, message: `${field || 'The row'} ${problem}` };
}

/**
 * Decides for each row, in order, whether it is new, is already there or has a problem. A `final`
 * plan is one to write, so the passwords of its new rows must be hashed.
 */
export async function planImport(change: Change, rows: Rows, final: boolean): Promise<ImportPlan> {
  const identify = identifier(change);
  const entries = rows.map((row) => (row instanceof InputError ? row : { row, ...identify(row) }));
  const parsed = entries.flatMap((entry) => (entry instanceof InputError ? [] : [entry]));
  const roster = await loadRoster(change, parsed);
  const memberships = await beginMembershipImport(
    change,
    parsed.map(({ row }) => row),
  );
  const batch = new Batch();
  const newcomers = new Map<number, Newcomer>();

  function admit(row: ImportRow, id: string): Newcomer {
    checkQuota(change.row.userCount + newcomers.size + 1, change.quotas.maxUsers, 'users');
    if (final && row.password !== undefined) {
      throw new InputError('', 'met another change to the tenant: send it again', 'CONFLICT');
    }
    memberships.add(id, row);
    return { id, user: row };
  }

  function take(index: number, entry: Identity & { row: ImportRow }): void {
    const ownId = sameUser(roster, entry);
    const identity = { ...entry, id: entry.id ?? ownId };
    const conflict = batch.repeatIn(identity) ?? conflictOf(roster, identity, ownId);
    if (conflict) throw conflict;
    if (ownId === undefined) newcomers.set(index, admit(entry.row, entry.id ?? randomId()));
    batch.add(identity);
  }

  const problems = entries.flatMap((entry, index) => {
    try {
      if (entry instanceof InputError) throw entry;
      take(index, entry);
      return [];
    } catch (error) {
      if (error instanceof InputError) return [problemOf(index, error)];
      throw error;
    }
  });
  const created = newcomers.size;
  const existing = rows.length - created - problems.length;
  return {
    fresh: new Set(newcomers.keys()),
    report: { created, existing, groupsCreated: memberships.newGroupNames(), problems },
    async write() {
      await insertUsers(change, [...newcomers.values()]);
      await memberships.write();
    },
  };
}
