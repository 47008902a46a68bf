import { NO_PASSWORD, type MembershipNames, type Profile } from '@grantlog/accounts';
import { membershipNamesOf } from '../access/imported-memberships.ts';
import { commit } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import { listed, pageOf, type PageRequest } from '../paging.ts';
import { profileOf } from './record.ts';

/** A user in the form that an import reads. */
interface ExportRow extends Profile, Partial<MembershipNames> {
  id: string;
  disabled: boolean;
  passwordHash?: string | undefined;
}

export interface ExportPage {
  users: ExportRow[];
  /** The position after which the next page starts, if there is one. */
  next: string | undefined;
}

export interface ExportRequest extends PageRequest {
  withHashes: boolean;
}

export async function exportPage(
  context: Context,
  tenantId: string,
  { limit, after, withHashes }: ExportRequest,
  author: Author,
): Promise<ExportPage> {
  const prisma = await context.database.prisma();
  const found = await prisma.user.findMany(pageOf({ tenantId }, { limit: limit + 1, after }));
  const rows = found.slice(0, limit);
  const names = await membershipNamesOf(
    context,
    tenantId,
    rows.map(({ id }) => id),
  );
  const users = rows.map((row) => ({
    id: row.sub ?? row.id,
    ...profileOf(row),
    disabled: row.disabled,
    passwordHash: withHashes && row.passwordHash !== NO_PASSWORD ? row.passwordHash : undefined,
    ...names.get(row.id),
  }));
  const count = users.filter(({ passwordHash }) => passwordHash !== undefined).length;
  if (withHashes) {
    // No hash leaves before its event is committed.
    await commit(context, tenantId, author, async (_, emit) =>
      emit({ type: 'grantlog.password.exported.v1', data: { count } }),
    );
  }
  const last = found.length > limit ? rows.at(-1) : undefined;
  return { users, next: last && listed(last).position };
}
