import { skimEvent, type Grant } from '@grantlog/events';
import { covers, mergePermissions, permissionsOf, type Permissions } from '@grantlog/grants';
import { OPENID_SCOPES } from '@grantlog/grants/token';
import type { Context } from '../context.ts';
import { permissionsColumn, storedIn, type ConsentRow, type Held } from './consent-row.ts';

// The first release stores a consent as two lists, its scopes and its APIs, and forgets which went
// with which. Its replicas go on doing so during an upgrade. This file finds what such a row proves.

const MAX_GRANTS_READ = 200;

interface Owner {
  tenantId: string;
  userId: string;
}

interface PastGrant extends Grant {
  timeMs: number;
}

/** The earliest grants under this consent that the audit index still has. */
async function grantsUnder(
  { database }: Context,
  { tenantId, userId }: Owner,
  { clientId, clientVersion, epoch }: ConsentRow,
): Promise<PastGrant[]> {
  const { rows } = await database.pool.query<{ json: string }>(
    `SELECT json FROM audit_grants WHERE tenant_id = $1 AND user_id = $2 AND client_id = $3
       AND coalesce(substring(json FROM '"consent":([0-9]+)')::int, 0) = $4
     ORDER BY created_at, id LIMIT ${MAX_GRANTS_READ}`,
    [tenantId, userId, clientId, epoch],
  );
  return rows.flatMap(({ json }) => {
    const { data, time } = skimEvent(json);
    const grant = 'grant' in data ? data.grant : undefined;
    return grant && grant.epochs.client >= clientVersion
      ? { ...grant, timeMs: Date.parse(time) }
      : [];
  });
}

/**
 * Replays the grants. One that added nothing to the lists needed no page, so it proves nothing.
 * Undefined unless the grants add up to the lists: with one missing, any other may be of that kind.
 */
function provenBy(
  grants: PastGrant[],
  row: ConsentRow,
  added: Pick<ConsentRow, 'scopes' | 'resources'>,
): Permissions[] | undefined {
  const scopes = new Set(added.scopes.filter((name) => !OPENID_SCOPES.includes(name)));
  const resources = new Set(added.resources);
  const proven: Permissions[] = [];
  for (const { scope, resources: named, timeMs } of grants) {
    const news = [
      ...scope.map((it) => scopes.delete(it)),
      ...named.map((it) => resources.delete(it)),
    ];
    if (!news.includes(true)) continue;
    const apis = row.apis.filter(({ createdAtMs }) => createdAtMs <= timeMs);
    proven.push(permissionsOf(apis, { scope, resources: named }));
  }
  return scopes.size + resources.size === 0 ? proven : undefined;
}

/** What a row holds for certain. That is stored, since the audit index will drop the grants. */
export async function heldIn(context: Context, owner: Owner, row: ConsentRow): Promise<Held> {
  if (!row.given) return {};
  const stored = storedIn(row);
  const scopes = row.scopes.slice(stored?.scopeCount);
  const resources = row.resources.slice(stored?.resourceCount);
  const before = { allowed: stored?.allowed, implied: stored?.implied };
  if (stored && scopes.length + resources.length === 0) return before;

  // To the first release, groups and roles were scopes of an API like any other.
  const own = row.resources.length > 0 ? scopes.filter((it) => OPENID_SCOPES.includes(it)) : scopes;
  const certain = permissionsOf([], { scope: own, resources: [] });
  const proven =
    row.resources.length === 0
      ? []
      : provenBy(await grantsUnder(context, owner, row), row, { scopes, resources });
  const kind = row.unasked ? 'implied' : 'allowed';
  const held = { ...before, [kind]: mergePermissions(before[kind], certain, ...(proven ?? [])) };
  if (proven || !covers(before[kind], certain)) {
    // The audit index may be behind, so what it has not proved stays open.
    const open = { scopeCount: stored?.scopeCount ?? 0, resourceCount: stored?.resourceCount ?? 0 };
    const column = { ...permissionsColumn(row, held), ...(proven ? {} : open) };
    await context.database.pool.query(
      `UPDATE consents SET permissions = $4 WHERE tenant_id = $1 AND user_id = $2 AND client_id = $3
         AND permissions IS NOT DISTINCT FROM $5::jsonb`,
      [owner.tenantId, owner.userId, row.clientId, column, row.permissions],
    );
  }
  return held;
}
