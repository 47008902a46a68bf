import { parseImportBatch, type ImportRow } from '@grantlog/accounts';
import { InputError } from '@grantlog/input';
import type { Author, Context } from '../context.ts';
import { changeTenant } from '../tenants/change.ts';
import { withHash } from './creation.ts';
import { planImport, type ImportPlan, type ImportReport, type Rows } from './import-plan.ts';
import type { TransferTurns } from './transfer-turns.ts';

const needsHash = (row: Rows[number]): row is ImportRow =>
  !(row instanceof InputError) && row.password !== undefined;

/** Hashes the passwords of the rows that would be created. No lock is held meanwhile. */
async function withHashes(tenantId: string, rows: Rows, { fresh }: ImportPlan): Promise<Rows> {
  const hashed = [...rows];
  for (const [index, row] of rows.entries()) {
    if (!fresh.has(index) || !needsHash(row)) continue;
    hashed[index] = { ...(await withHash(tenantId, row)), groups: row.groups, roles: row.roles };
  }
  return hashed;
}

export async function importBatch(
  context: Context,
  tenantId: string,
  { users, dryRun }: { users: unknown; dryRun: boolean },
  author: Author,
  { read, write }: TransferTurns,
): Promise<ImportReport> {
  const parsed = parseImportBatch(users);
  const preview = (): Promise<ImportPlan> =>
    read(() =>
      changeTenant(context, tenantId, author, (change) => planImport(change, parsed, false)),
    );
  if (dryRun) return (await preview()).report;

  const rows = parsed.some(needsHash)
    ? await withHashes(tenantId, parsed, await preview())
    : parsed;
  return write(() =>
    changeTenant(context, tenantId, author, async (change) => {
      const plan = await planImport(change, rows, true);
      await plan.write();
      return plan.report;
    }),
  );
}
