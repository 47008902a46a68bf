import type { MailKind, MailShare } from '@grantlog/accounts';
import { MAIL_CONTENT, MAIL_RECIPIENT, type Row } from '@grantlog/database';
import { mailRouteOf, type MailRoute, type MailSettings } from '@grantlog/tenancy';
import type { Context } from '../context.ts';
import type { MailContent } from './queue.ts';
import { mailSettingsOf } from './server.ts';

/** When it runs out, the replica is taken to have died. An attempt must end well before. */
export const MAIL_LEASE_SECONDS = 30;

export type MailStatus = 'pending' | 'sent' | 'failed' | 'expired';

/** One of a tenant's three shares of the queue. */
export interface MailLane {
  tenantId: string;
  share: MailShare;
  hasOwnServer: boolean;
}

export interface ClaimedMail extends MailLane {
  id: string;
  kind: MailKind;
  tries: number;
  createdAt: Date;
  expired: boolean;
  route: MailRoute | undefined;
  /** Throws a `DecryptionError`, which then fails no other message. */
  decrypt(): MailContent & { to: string; server: MailSettings | undefined };
}

/** A message as it was written, for the demo's inbox. */
export interface InboxContent {
  subject: string;
  text: string;
  html: string;
  link?: string | undefined;
  code?: string | undefined;
}

export interface MailOutcome {
  mail: ClaimedMail;
  status: MailStatus;
  /** Whether it went to its route, and so counts as an attempt. */
  tried: boolean;
  error?: string | undefined;
  /** Whether the error would have met any message. */
  serverFailed?: boolean | undefined;
  retrySeconds?: number | undefined;
  kept?: InboxContent | undefined;
}

interface ClaimedRow
  extends
    Omit<ClaimedMail, 'route' | 'decrypt'>,
    Pick<Row.Tenant, 'mailServer' | 'encryptedMailPassword' | 'mailInbox'> {
  recipient: string;
  content: string;
}

/** SQL that forgets a deleted account's e-mail address, once its last message is finished. */
export const wiping = (finished: string): string => `
  sealed_recipient = CASE WHEN ${finished} AND kind = 'accountDeleted' THEN NULL ELSE sealed_recipient END,
  recipient_key = CASE WHEN ${finished} AND kind = 'accountDeleted' THEN NULL ELSE recipient_key END`;

/** The lanes with a message that is due, in random order. A long lane costs no more to find. */
export async function dueMailLanes({ database }: Context): Promise<MailLane[]> {
  const first = (condition: string): string =>
    `SELECT tenant_id, share, due_at FROM mail_messages WHERE due_at IS NOT NULL AND ${condition}
     ORDER BY tenant_id, share, due_at LIMIT 1`;
  const { rows } = await database.pool.query<MailLane>(
    `WITH RECURSIVE lane AS (
       (${first('true')})
       UNION ALL SELECT next.* FROM lane,
       LATERAL (${first('(tenant_id, share) > (lane.tenant_id, lane.share)')}) AS next
     )
     SELECT tenant_id AS "tenantId", share, mail_server IS NOT NULL AS "hasOwnServer"
     FROM lane JOIN tenants ON id = tenant_id WHERE due_at <= now() AND NOT suspended
     ORDER BY random()`,
  );
  return rows;
}

function claimedOf({ cipher, sharedMail }: Context, row: ClaimedRow): ClaimedMail {
  const { tenantId, id, share, hasOwnServer, kind, tries, createdAt, expired } = row;
  return {
    ...{ tenantId, id, share, hasOwnServer, kind, tries, createdAt, expired },
    route: mailRouteOf(row, sharedMail),
    decrypt() {
      const json = cipher.decrypt(MAIL_CONTENT.context(tenantId, id), row.content).toString();
      return {
        ...(JSON.parse(json) as MailContent),
        to: cipher.decrypt(MAIL_RECIPIENT.context(tenantId, id), row.recipient).toString(),
        server: mailSettingsOf(cipher, { ...row, id: tenantId }),
      };
    },
  };
}

/** Leases up to `slots` due messages of each lane. A server and its password are read as one. */
export async function claimMail(
  context: Context,
  wanted: readonly (MailLane & { slots: number })[],
): Promise<ClaimedMail[]> {
  const { rows } = await context.database.pool.query<ClaimedRow>(
    `WITH due AS MATERIALIZED (
       SELECT next.* FROM json_to_recordset($1) AS lane ("tenantId" text, share text, slots int),
       LATERAL (SELECT tenant_id, id FROM mail_messages
                WHERE (tenant_id, share) = ("tenantId", lane.share) AND due_at <= now()
                ORDER BY due_at LIMIT slots FOR UPDATE SKIP LOCKED) AS next
     )
     UPDATE mail_messages m SET leased = true, due_at = now() + interval '${MAIL_LEASE_SECONDS} seconds'
     FROM due JOIN tenants t ON t.id = due.tenant_id WHERE (m.tenant_id, m.id) = (due.tenant_id, due.id)
     RETURNING m.tenant_id AS "tenantId", m.id, share, kind, tries, m.created_at AS "createdAt",
       expires_at <= now() AS expired, sealed_recipient AS recipient, sealed_content AS content,
       mail_server IS NOT NULL AS "hasOwnServer", mail_server AS "mailServer",
       sealed_mail_password AS "encryptedMailPassword", mail_inbox AS "mailInbox"`,
    [JSON.stringify(wanted)],
  );
  return rows.map((row) => claimedOf(context, row));
}

/** A failure that comes after another replica has moved the message on is dropped. */
export async function recordMailOutcomes(
  { database, cipher }: Context,
  outcomes: readonly MailOutcome[],
): Promise<void> {
  const rows = outcomes.map(({ mail: { tenantId, id, tries, route }, kept, ...outcome }) => ({
    ...{ tenantId, id, tries, route, ...outcome },
    kept: kept && cipher.encrypt(MAIL_CONTENT.context(tenantId, id), JSON.stringify(kept)),
  }));
  await database.pool.query(
    `UPDATE mail_messages m SET status = o.status, leased = false, tries = m.tries + tried::int,
       route = CASE WHEN tried THEN o.route ELSE m.route END,
       last_tried_at = CASE WHEN tried THEN now() ELSE last_tried_at END,
       last_error = CASE WHEN o.status <> 'sent' THEN coalesce(error, last_error) END,
       server_failed = coalesce("serverFailed", server_failed AND error IS NULL),
       due_at = CASE WHEN o.status = 'pending'
         THEN least(now() + "retrySeconds" * interval '1 second', expires_at) END,
       sealed_content = CASE WHEN o.status = 'pending' THEN sealed_content ELSE kept END,
       ${wiping("o.status <> 'pending'")}
     FROM json_to_recordset($1) AS o ("tenantId" text, id text, tries int, route text, status text,
       tried boolean, error text, "serverFailed" boolean, "retrySeconds" float8, kept text)
     WHERE (m.tenant_id, m.id) = ("tenantId", o.id)
       AND (o.status = 'sent' OR m.tries = o.tries AND leased)`,
    [JSON.stringify(rows)],
  );
}
