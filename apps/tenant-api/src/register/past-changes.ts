import { catchUp, searchEvents } from '@grantlog/audit';
import type { Issuer } from '@grantlog/issuer';
import { UnavailableError } from '@grantlog/runtime';

const CREATED = 'grantlog.client.created.v1';
const UPDATED = 'grantlog.client.updated.v1';
const MAX_EVENTS = 1000;

/**
 * The fields of a self-registered client that its tenant has changed, by the audit trail. Where
 * that does not reach back to the registration, a grant may have been taken away unseen.
 */
export async function fieldsChangedByTenant(
  { platform, tenant }: Issuer,
  clientId: string,
): Promise<string[]> {
  if (!(await catchUp(platform))) throw new UnavailableError('The audit index is behind');
  const search = { filter: { clientId, types: [CREATED, UPDATED] }, limit: MAX_EVENTS };
  const found = await searchEvents(platform.database.pool, tenant.id, search);
  const changed = found.flatMap(({ event }) =>
    event.type === UPDATED && event.data.actor.type !== 'client' ? event.data.changed : [],
  );
  const isWhole = found.some(({ event }) => event.type === CREATED);
  return [...new Set(isWhole ? changed : [...changed, 'grantTypes'])];
}
