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

// The statistics of a table that an import is filling are out of date. Postgres may then take the
// tenant for empty, and answer a plain `=` from any index that starts with it, reading all its users
// for each key. These look-ups are worded so that only the right index looks cheap.
const WANTED = 'json_array_elements_text($2::json) wanted (key)';

const IDS = `
  SELECT id, 'user' AS use FROM ${WANTED}, LATERAL (
    SELECT tenant_id, id FROM users WHERE (tenant_id, id) >= ((SELECT $1::text), wanted.key)
    ORDER BY tenant_id, id LIMIT 1) next
  WHERE tenant_id = $1 AND id = wanted.key
  UNION ALL SELECT id, 'erased' FROM ${WANTED}, LATERAL (
    SELECT id FROM erased_users WHERE tenant_id = $1 AND id = wanted.key LIMIT 1) found
  UNION ALL SELECT id, 'client' FROM clients
  WHERE tenant_id = $1 AND id IN (SELECT key FROM ${WANTED})`;

const userBy = (column: string): string => `
  SELECT id, email, email_key, username_key FROM users
  WHERE tenant_id = ANY(array(SELECT $1::text)) AND ${column} = wanted.key`;

const HOLDERS = `
  SELECT key, id, CASE WHEN email <> '' THEN email_key END AS email, username_key AS username
  FROM ${WANTED},
    LATERAL (${userBy('email_key')} UNION ALL ${userBy('username_key')} LIMIT 1) found`;

const given = (values: (string | undefined)[]): string[] =>
  [...new Set(values)].filter((value) => value !== undefined);

/** Looks up all of these subs' stored ids and logins in two statements. */
export async function loadRoster(
  { tx, tenantId }: Change,
  wanted: readonly (Identity & { sub?: string | undefined })[],
): Promise<Roster> {
  const ids = given(wanted.flatMap(({ id, sub }) => [id, sub]));
  const keys = given(wanted.flatMap(({ email, username }) => [email, username]));
  const idRows =
    ids.length > 0 ? await tx.$queryRawUnsafe<IdRow[]>(IDS, tenantId, JSON.stringify(ids)) : [];
  const holders = await tx.$queryRawUnsafe<HolderRow[]>(HOLDERS, tenantId, JSON.stringify(keys));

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
