import { LINK_LIMITS } from '@grantlog/accounts';
import type { MailingChange } from '../mail/queue.ts';

/**
 * Counts one more under a key, in one statement, and gives 0 if that is within the limit or else
 * the seconds to wait. It is in Postgres so that the loss of Redis gives nobody new guesses.
 */
export async function countUse(
  { tx, tenantId }: MailingChange,
  key: string,
  limit: number,
): Promise<number> {
  const now = new Date();
  const next = new Date(now.getTime() + LINK_LIMITS.seconds * 1000);
  const [count] = await tx.$queryRaw<{ used: number; wait: number }[]>`
    INSERT INTO mail_link_counts AS old (tenant_id, key, used, renews_at)
    VALUES (${tenantId}, ${key}, 1, ${next.toISOString()}::timestamptz)
    ON CONFLICT (tenant_id, key) DO UPDATE SET
      used = CASE WHEN old.renews_at > ${now.toISOString()}::timestamptz THEN old.used + 1 ELSE 1 END,
      renews_at = CASE WHEN old.renews_at > ${now.toISOString()}::timestamptz
        THEN old.renews_at ELSE excluded.renews_at END
    RETURNING used,
      ceil(extract(epoch FROM renews_at - ${now.toISOString()}::timestamptz))::integer AS wait`;
  return count && count.used <= limit ? 0 : Math.max(1, count?.wait ?? 1);
}
