import { loginKey, parseInvitation } from '@grantlog/accounts';
import { mailRouteOf } from '@grantlog/tenancy';
import type { Author, Context } from '../context.ts';
import { containing, pageOf, type PageRequest } from '../paging.ts';
import { lookupKey } from '../rows.ts';
import { changeTenant, type Change } from '../tenants/change.ts';
import { invitationRecordOf, withStatus } from './invitation-record.ts';
import type { InvitationRecord, InvitationStatus } from './invitation-record.ts';
import { existingInvitation, insertInvitation, linkToCopy } from './invitation-writes.ts';
import { mailInvitation, revokeInvitation } from './invitation-writes.ts';

const SEARCH_BATCH = 500;

interface InvitationFilter {
  id?: string | undefined;
  /** Part of an e-mail address or a name, in any case. */
  search?: string | undefined;
  status?: InvitationStatus | undefined;
}

export interface InvitationWithLink {
  invitation: InvitationRecord;
  /** For an admin to pass on. It does not prove the e-mail address. */
  link: string;
}

type Act<Input, Result> = (
  tenant: { id: string; issuerUrl: string },
  input: Input,
  author: Author,
) => Promise<Result>;

export interface Invitations {
  /** Mails it too, unless the input says not to or the tenant cannot send mail. */
  create: Act<object, InvitationWithLink>;
  /** Throws a `LinkRefusal` if it cannot be mailed. */
  resend: Act<string, InvitationRecord>;
  newLink: Act<string, InvitationWithLink>;
  revoke: Act<string, InvitationRecord>;
  list(tenantId: string, page: PageRequest, filter: InvitationFilter): Promise<InvitationRecord[]>;
}

async function listInvitations(
  context: Context,
  tenantId: string,
  page: PageRequest,
  { id, search, status }: InvitationFilter,
): Promise<InvitationRecord[]> {
  const prisma = await context.database.prisma();
  const row = await prisma.tenant.findUnique({ where: { id: tenantId } });
  if (!row) return [];
  const where = { tenantId, id: id && lookupKey(id), ...(status && withStatus(row, status)) };
  const read = async (request: PageRequest): Promise<InvitationRecord[]> =>
    (await prisma.invitation.findMany(pageOf(where, request))).map((invitation) =>
      invitationRecordOf({ context, row }, invitation),
    );
  if (!search || containing(search).contains === '') return read(page);

  // E-mail addresses and names are encrypted, so Postgres cannot search them.
  const wanted = loginKey(search);
  const matches: InvitationRecord[] = [];
  let { after } = page;
  do {
    const batch = await read({ limit: SEARCH_BATCH, after });
    matches.push(
      ...batch.filter((it) => loginKey(`${it.email}\n${it.name ?? ''}`).includes(wanted)),
    );
    after = batch[SEARCH_BATCH - 1]?.position;
  } while (after !== undefined && matches.length < page.limit);
  return matches.slice(0, page.limit);
}

const recordOf = async (change: Change, id: string): Promise<InvitationRecord> =>
  invitationRecordOf(change, await existingInvitation(change, id));

export function invitationsOf(context: Context): Invitations {
  const acting =
    <Input, Result>(
      work: (change: Change, input: Input, issuerUrl: string) => Promise<Result>,
    ): Act<Input, Result> =>
    ({ id, issuerUrl }, input, author) =>
      changeTenant(context, id, author, (change) => work(change, input, issuerUrl));

  return {
    create: acting(async (change, input, issuerUrl) => {
      const wanted = parseInvitation(input);
      const id = await insertInvitation(change, wanted);
      const link = await linkToCopy(change, id, issuerUrl);
      if (wanted.sendEmail && mailRouteOf(change.row, context.sharedMail)) {
        await mailInvitation(change, id, issuerUrl);
      }
      return { invitation: await recordOf(change, id), link };
    }),
    resend: acting(async (change, id, issuerUrl) => {
      await mailInvitation(change, id, issuerUrl);
      return recordOf(change, id);
    }),
    newLink: acting(async (change, id, issuerUrl) => {
      const link = await linkToCopy(change, id, issuerUrl);
      return { invitation: await recordOf(change, id), link };
    }),
    revoke: acting(async (change, id) => {
      await revokeInvitation(change, id);
      return recordOf(change, id);
    }),
    list: (tenantId, page, filter) => listInvitations(context, tenantId, page, filter),
  };
}
