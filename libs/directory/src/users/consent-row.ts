import { isSameApi, type ApiPermission, type Consent, type Permissions } from '@grantlog/grants';
import { toSeconds } from '@grantlog/runtime';

/** The `permissions` column. The first release knows only the lists `scopes` and `resources`. */
export interface StoredPermissions extends Pick<Consent, 'allowed' | 'implied'> {
  /** Every release changes one of these when it ends a consent, which leaves the column void. */
  epoch: number;
  clientVersion: number;
  /** How much of each list this accounts for. The first release may have appended more. */
  scopeCount: number;
  resourceCount: number;
}

export interface ConsentRow {
  clientId: string;
  /** That of today's client. One with a metadata document has no row, and counts as 0. */
  clientVersion: number;
  given: boolean;
  scopes: string[];
  resources: string[];
  permissions: StoredPermissions | null;
  epoch: number;
  updatedAt: Date;
  /** Whether the first release may have stored this without asking the user. */
  unasked: boolean;
  /** Those of `resources` that exist today. */
  apis: (ApiPermission & { createdAtMs: number })[];
}

// A deleted client's consents are not deleted, which would cost a write for each of its users and
// lose their epochs. They lapse, because no client has their version any more.
export const SELECT_CONSENTS = `
  SELECT * FROM (
    SELECT s.client_id AS "clientId", s.scopes, s.resources, s.epoch, s.updated_at AS "updatedAt",
      s.permissions, coalesce(c.created_version, 0) AS "clientVersion",
      s.given AND s.client_version = coalesce(c.created_version, 0) AS given,
      coalesce(c.was_first_party OR c.settings->>'firstParty' = 'true', false) AS unasked,
      (SELECT coalesce(json_agg(json_build_object('resource', a.id, 'epoch', a.epoch,
         'scopes', a.settings->'scopes', 'createdAtMs', extract(epoch FROM a.created_at) * 1000)), '[]')
       FROM apis a WHERE a.tenant_id = s.tenant_id AND a.id = ANY (s.resources)) AS apis
    FROM consents s LEFT JOIN clients c ON c.tenant_id = s.tenant_id AND c.id = s.client_id
    WHERE s.tenant_id = $1 AND s.user_id = $2
  ) consent`;

export type Held = Pick<Consent, 'allowed' | 'implied'>;

export function storedIn(row: ConsentRow): StoredPermissions | undefined {
  const { permissions, given, epoch, clientVersion } = row;
  const current = permissions?.epoch === epoch && permissions.clientVersion === clientVersion;
  return given && current ? permissions : undefined;
}

export function permissionsColumn(
  row: Pick<ConsentRow, 'epoch' | 'clientVersion' | 'scopes' | 'resources'>,
  { allowed, implied }: Held,
): StoredPermissions {
  const { epoch, clientVersion, scopes, resources } = row;
  const counts = { scopeCount: scopes.length, resourceCount: resources.length };
  return { epoch, clientVersion, ...counts, allowed, implied };
}

/** Leaves out the APIs that have been deleted, even if their resource was defined again. */
export function consentOf(row: ConsentRow, { allowed, implied }: Held): Consent {
  const { clientId, given, epoch } = row;
  const current = (held: Permissions | undefined): Permissions | undefined =>
    held && { ...held, apis: held.apis.filter((api) => row.apis.some((it) => isSameApi(it, api))) };
  return {
    clientId,
    given,
    scopes: given ? row.scopes : [],
    resources: given ? row.resources : [],
    allowed: current(allowed),
    implied: current(implied),
    epoch,
    updatedAt: toSeconds(row.updatedAt.getTime()),
  };
}
