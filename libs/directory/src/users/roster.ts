import type { Identity, Logins, Roster } from '@grantlog/accounts';
import type { Change } from '../tenants/change.ts';

interface IdRow {
  id: string;
  use: 'user' | 'erased' | 'client';
}

interface HolderRow {
  key: string;
  id: string;
  email: string | null;
  username: string | null;
}

// Each key is looked up by itself. The statistics of a table that an import is filling are out of
// date, and a join that is planned from them would read all the tenant's users for every batch.
const IDS = `
  SELECT wanted.id, found.use FROM unnest($2::text[]) wanted (id), LATERAL (
    SELECT 'user' AS use FROM users WHERE tenant_id = $1 AND id = wanted.id
    UNION ALL SELECT 'erased' FROM erased_users WHERE tenant_id = $1 AND id = wanted.id
    UNION ALL SELECT 'client' FROM clients WHERE tenant_id = $1 AND id = wanted.id
    LIMIT 1) found`;

const HOLDERS = `
  SELECT key, id, CASE WHEN email <> '' THEN email_key END AS email, username_key AS username
  FROM unnest($2::text[]) wanted (key), LATERAL (
    SELECT id, email, email_key, username_key FROM users WHERE tenant_id = $1 AND email_key = key
    UNION ALL
    SELECT id, email, email_key, username_key FROM users WHERE tenant_id = $1 AND username_key = key
    LIMIT 1) found`;

const given = (values: (string | undefined)[]): string[] =>
  [...new Set(values)].filter((value) => value !== undefined);

/** Looks up all of these subs' stored ids and logins in two statements. */
export async function loadRoster(
  { tx, tenantId }: Change,
  wanted: readonly (Identity & { sub?: string | undefined })[],
): Promise<Roster> {
  const ids = given(wanted.flatMap(({ id, sub }) => [id, sub]));
  const keys = given(wanted.flatMap(({ email, username }) => [email, username]));
  const idRows = ids.length > 0 ? await tx.$queryRawUnsafe<IdRow[]>(IDS, tenantId, ids) : [];
  const holders = await tx.$queryRawUnsafe<HolderRow[]>(HOLDERS, tenantId, keys);

  const uses = new Map(idRows.map(({ id, use }) => [id, use]));
  // RFC 9700 §4.15: a client's own tokens have its id as sub, so no user may have that sub.
  for (const { id, sub } of wanted) {
    if (id && sub && !uses.has(id) && uses.get(sub) === 'client') uses.set(id, 'client');
  }
  const holderOf = ({ id, email, username }: HolderRow): Logins & { id: string } => ({
    id,
    email: email ?? undefined,
    username: username ?? undefined,
  });
  return { ids: uses, logins: new Map(holders.map((row) => [row.key, holderOf(row)])) };
}
