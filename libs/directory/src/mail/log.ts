import type { MailKind } from '@grantlog/accounts';
import { MAIL_CONTENT, MAIL_RECIPIENT, type Prisma, type Row } from '@grantlog/database';
import type { MailRoute } from '@grantlog/tenancy';
import type { Context } from '../context.ts';
import { listed, placeOf, type Listed, type PageRequest } from '../paging.ts';
import { lookupKey, stored } from '../rows.ts';
import type { InboxContent, MailStatus } from './delivery.ts';

export interface MailRecord
  extends
    Listed,
    Pick<Row.MailMessage, 'id' | 'userId' | 'tries' | 'lastError' | 'lastTriedAt' | 'expiresAt'> {
  kind: MailKind;
  status: MailStatus;
  route: MailRoute | null;
  recipient: string | undefined;
  /** Unless it is finished or under way. */
  nextTryAt: Date | null;
}

export type InboxRecord = MailRecord & InboxContent;

export interface MailFilter {
  userId?: string | undefined;
  status?: MailStatus | undefined;
}

export function mailRecordOf({ cipher }: Context, row: Row.MailMessage): MailRecord {
  const { tenantId, id, userId, tries, lastError, lastTriedAt, expiresAt } = row;
  const recipient =
    row.encryptedRecipient === null
      ? undefined
      : cipher.decrypt(MAIL_RECIPIENT.context(tenantId, id), row.encryptedRecipient).toString();
  return {
    ...{ ...listed(row), id, userId, tries, lastError, lastTriedAt, expiresAt, recipient },
    kind: stored<MailKind>(row.kind),
    status: stored<MailStatus>(row.status),
    route: stored<MailRoute | null>(row.route),
    nextTryAt: row.leased ? null : row.dueAt,
  };
}

async function newestFirst(
  { database }: Context,
  where: Prisma.MailMessageWhereInput,
  { limit, after }: PageRequest,
): Promise<Row.MailMessage[]> {
  const place = after === undefined ? undefined : placeOf(after);
  const older = place && {
    createdAt: { lte: place.time },
    OR: [{ createdAt: { lt: place.time } }, { id: { lt: place.id } }],
  };
  return (await database.prisma()).mailMessage.findMany({
    where: { ...where, ...older },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    take: limit,
  });
}

export async function listMail(
  context: Context,
  tenantId: string,
  page: PageRequest,
  { userId, status }: MailFilter,
): Promise<MailRecord[]> {
  const where = { tenantId, status, userId: userId && lookupKey(userId) };
  return (await newestFirst(context, where, page)).map((row) => mailRecordOf(context, row));
}

export async function listInbox(
  context: Context,
  tenantId: string,
  page: PageRequest,
): Promise<InboxRecord[]> {
  const rows = await newestFirst(context, { tenantId, route: 'inbox', status: 'sent' }, page);
  if (!context.sharedMail?.demoInbox) return [];
  return rows.map((row) => {
    const place = MAIL_CONTENT.context(tenantId, row.id);
    const json = context.cipher.decrypt(place, row.encryptedContent ?? '').toString();
    return { ...mailRecordOf(context, row), ...(JSON.parse(json) as InboxContent) };
  });
}
