import { isPurposeOn } from '@grantlog/accounts';
import { DAY_SECONDS } from '@grantlog/runtime';
import type { Context } from '../context.ts';
import type { Change } from '../tenants/change.ts';

const KEEP_INVITATION_SECONDS = 30 * DAY_SECONDS;

export async function removeExpiredLinks({ database: { pool } }: Context): Promise<void> {
  const now = new Date();
  const longAgo = new Date(now.getTime() - KEEP_INVITATION_SECONDS * 1000);
  await pool.query('DELETE FROM mail_links WHERE expires_at <= $1', [now]);
  await pool.query('DELETE FROM mail_link_counts WHERE renews_at <= $1', [now]);
  await pool.query('DELETE FROM invitations WHERE expires_at <= $1', [longAgo]);
}

/** Turning a way on again brings none of its links back. */
export async function removeLinksTurnedOff({ tx, tenantId, settings }: Change): Promise<void> {
  const optional = ['signUp', 'resetPassword', 'confirmNewEmail'] as const;
  const off = optional.filter((purpose) => !isPurposeOn(settings.signIn, purpose));
  await tx.mailLink.deleteMany({ where: { tenantId, purpose: { in: off } } });
}

/** A backup may hold a link that has been used since, or an invitation that has been revoked. */
export async function removeAllLinks({ database: { pool } }: Context): Promise<void> {
  await pool.query('DELETE FROM mail_links');
  await pool.query('UPDATE invitations SET expires_at = $1 WHERE expires_at > $1', [new Date()]);
}
