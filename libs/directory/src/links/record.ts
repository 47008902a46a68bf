import { allowsLink, type LinkPurpose } from '@grantlog/accounts';
import { LINK_DETAILS, type Row, type Transaction } from '@grantlog/database';
import { digest } from '@grantlog/keys';
import type { Context } from '../context.ts';
import type { MailingChange } from '../mail/queue.ts';
import { found } from '../rows.ts';
import { tenantSettingsOf } from '../tenants/record.ts';

/** A transaction that has read its tenant, and need not hold its lock. A `Change` is one. */
export interface LinkScope extends MailingChange {
  row: Row.Tenant;
}

/** The browser that asked for a link. */
export interface Asker {
  /** Names its flow, in which alone the code works. */
  id: string;
  /** The hash of its cookie. */
  browser: string;
  /** Its flow, encrypted, which goes on if the link is opened in the same browser. */
  flow: string;
}

/** The client that someone was on their way to. */
export interface LinkApp {
  clientId: string;
  redirectUri?: string | undefined;
}

/** What `sealed_details` holds. */
export interface LinkDetails {
  email: string;
  language?: string | undefined;
  asker?: Asker | undefined;
  app?: LinkApp | undefined;
  /** Of the password on the sign-up page. Anyone can type one there, for any e-mail address. */
  passwordHash?: string | undefined;
}

export interface StoredLink extends Row.MailLink {
  details: LinkDetails;
}

export async function scopeOf(
  context: Context,
  tx: Transaction,
  tenantId: string,
): Promise<LinkScope> {
  const row = found(await tx.tenant.findUnique({ where: { id: tenantId } }), 'tenant');
  return { context, tx, tenantId, row };
}

/** Both are versions of the tenant. A link names the issuer's host, so a move revokes it too. */
export const linkEpochOf = (row: Row.Tenant): number => Math.max(row.epoch, row.issuerEpoch);

export function withDetails({ cipher }: Context, link: Row.MailLink): StoredLink {
  const json = cipher.decrypt(LINK_DETAILS.context(link.tenantId, link.id), link.encryptedDetails);
  return { ...link, details: JSON.parse(json.toString()) as LinkDetails };
}

export function isAllowed({ context, row }: LinkScope, purpose: LinkPurpose, to: string): boolean {
  return allowsLink(tenantSettingsOf(row, context.limits).signIn, purpose, to);
}

/** The link that has this secret, or whose code gives it, if it still works. */
export async function liveLink(
  scope: LinkScope,
  purpose: LinkPurpose,
  secret: string,
): Promise<StoredLink | undefined> {
  const { context, tx, tenantId, row } = scope;
  const hash = digest(secret);
  const match = await tx.mailLink.findFirst({
    where: {
      ...{ tenantId, purpose, OR: [{ secretHash: hash }, { codeHash: hash }] },
      tenantEpoch: { gte: linkEpochOf(row) },
      expiresAt: { gt: new Date() },
    },
  });
  const link = match ? withDetails(context, match) : undefined;
  return link && isAllowed(scope, purpose, link.details.email) ? link : undefined;
}
