import { parseProfile } from '@grantlog/accounts';
import type { Transaction } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import { digest } from '@grantlog/keys';
import { mailRouteOf, type MailRoute, type MailServer } from '@grantlog/tenancy';
import { commit } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import type { PageRequest } from '../paging.ts';
import { found, lookupKey } from '../rows.ts';
import { changeTenant } from '../tenants/change.ts';
import { listInbox, listMail, mailRecordOf } from './log.ts';
import type { InboxRecord, MailFilter, MailRecord } from './log.ts';
import { MAX_WAITING_MAIL, queueMail } from './queue.ts';
import { mailServerOf, removeMailServer, writeMailServer, type MailGuard } from './server.ts';

export interface MailSetup {
  route: MailRoute | undefined;
  server: MailServer | undefined;
}

/** A tenant's mail server, and the log of its messages. Lists run newest first. */
export interface TenantMail {
  setup(tenantId: string): Promise<MailSetup>;
  setServer(tenantId: string, patch: object, author: Author, guard?: MailGuard): Promise<void>;
  removeServer(tenantId: string, author: Author): Promise<void>;
  get(tenantId: string, id: string): Promise<MailRecord | undefined>;
  list(tenantId: string, page: PageRequest, filter: MailFilter): Promise<MailRecord[]>;
  sendTest(
    tenantId: string,
    test: { email: string; language?: string | null | undefined },
    author: Author,
  ): Promise<MailRecord>;
  /** Ends the pause of a message that waits. One that was given up has no content left to send. */
  retry(tenantId: string, id: string, author: Author): Promise<MailRecord>;
  inbox(tenantId: string, page: PageRequest): Promise<InboxRecord[]>;
  /** For the demo's first API key. It raises no version, so call it before the tenant is served. */
  openInbox(apiKey: string): Promise<void>;
}

const REFUSALS = {
  unavailable: 'needs a mail server, and none is set',
  full: `would exceed the ${MAX_WAITING_MAIL} invitations and tests that may wait to be sent`,
};

export function tenantMailOf(context: Context): TenantMail {
  const { database } = context;
  async function get(
    tx: Transaction,
    tenantId: string,
    id: string,
  ): Promise<MailRecord | undefined> {
    const row = await tx.mailMessage.findFirst({ where: { tenantId, id: lookupKey(id) } });
    return row ? mailRecordOf(context, row) : undefined;
  }

  return {
    async setup(id) {
      const select = { mailServer: true, mailInbox: true };
      const { tenant } = await database.prisma();
      const row = found(await tenant.findUnique({ where: { id }, select }), 'tenant');
      return { route: mailRouteOf(row, context.sharedMail), server: mailServerOf(row) };
    },
    setServer: (tenantId, patch, author, guard) =>
      changeTenant(context, tenantId, author, async (change) => {
        await writeMailServer(change, mailServerOf(change.row) ?? {}, patch, guard);
      }),
    async removeServer(tenantId, author) {
      await changeTenant(context, tenantId, author, removeMailServer);
    },
    get: async (tenantId, id) => get(await database.prisma(), tenantId, id),
    list: (tenantId, page, filter) => listMail(context, tenantId, page, filter),
    sendTest: (tenantId, { email, language }, author) =>
      commit(context, tenantId, author, async (tx, emit) => {
        const to = parseProfile({}, { email, username: 'any' }).email;
        if (!to) throw new InputError('email', 'must not be empty');
        const mail = { to, language: language ?? undefined, message: { kind: 'test' } } as const;
        const queued = await queueMail({ context, tx, tenantId }, mail);
        if ('refused' in queued) throw new InputError('', REFUSALS[queued.refused], 'CONFLICT');
        emit({ type: 'grantlog.mail.tested.v1', data: { messageId: queued.id } });
        return found(await get(tx, tenantId, queued.id), 'message');
      }),
    retry: (tenantId, id, author) =>
      commit(context, tenantId, author, async (tx, emit) => {
        const where = { tenantId, id: lookupKey(id), status: 'pending', leased: false };
        const { count } = await tx.mailMessage.updateMany({ where, data: { dueAt: new Date() } });
        const record = found(await get(tx, tenantId, id), 'message');
        if (record.status !== 'pending') {
          throw new InputError('id', 'names a message whose content is gone', 'CONFLICT');
        }
        if (count > 0) emit({ type: 'grantlog.mail.retried.v1', data: { messageId: id } });
        return record;
      }),
    inbox: (tenantId, page) => listInbox(context, tenantId, page),
    async openInbox(apiKey) {
      await database.pool.query(
        `UPDATE tenants SET mail_inbox = true
         WHERE NOT mail_inbox AND id = (SELECT tenant_id FROM api_keys WHERE hash = $1)`,
        [digest(apiKey)],
      );
    },
  };
}
