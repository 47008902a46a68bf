import type { EventType } from '@grantlog/events';
import { tokenHashesOf } from '../indexing/entry.ts';
import { Placeholders, type Pool } from '../postgres.ts';
import { subjectKey, tokenKey } from '../search-keys.ts';
import { conditionsOf, NOT_BULK } from './filter.ts';
import { selectEvents, type IndexedEvent } from './indexed-event.ts';

const MAX_EVENTS = 200;

const BULK_REVOCATIONS: readonly EventType[] = [
  'grantlog.tenant.suspended.v1',
  'grantlog.tenant.revoked.v1',
  'grantlog.client.disabled.v1',
  'grantlog.client.revoked.v1',
  'grantlog.client.deleted.v1',
  'grantlog.client.updated.v1',
  'grantlog.key.revoked.v1',
  'grantlog.domain.removed.v1',
  'grantlog.user.disabled.v1',
  'grantlog.user.revoked.v1',
  'grantlog.user.erased.v1',
  'grantlog.password.changed.v1',
  'grantlog.consent.withdrawn.v1',
];

/** The events that issued, revoked, answered, voided or exchanged these tokens or codes. */
export async function eventsOfTokens(
  pool: Pool,
  tenantId: string,
  hashes: readonly string[],
): Promise<IndexedEvent[]> {
  const placeholders = new Placeholders();
  const [tenant] = conditionsOf(tenantId, {}, 'token_key', placeholders);
  const keys = placeholders.of(hashes.map(tokenKey));
  const by = (column: string): string =>
    `(SELECT time, seq, json FROM audit_events
      WHERE ${tenant} AND ${column} = ANY (${keys}::bigint[]) LIMIT ${MAX_EVENTS})`;
  const text = `${by('token_key')} UNION ${by('second_token_key')} ORDER BY time, seq`;
  const found = await selectEvents(pool, { text, values: placeholders.values });
  // A key is only the start of a hash.
  return found.filter(({ event }) =>
    tokenHashesOf(event).some((hash) => hashes.includes(hash ?? '')),
  );
}

export interface Holders {
  clientIds: readonly string[];
  userIds: readonly string[];
  since: Date;
}

/** The earliest events that revoked all tokens of the tenant, a key, these clients or these users. */
export function bulkRevocationsOf(
  pool: Pool,
  tenantId: string,
  { clientIds, userIds, since }: Holders,
): Promise<IndexedEvent[]> {
  const placeholders = new Placeholders();
  const among = (column: string, ids: readonly string[]): string => {
    const keys = placeholders.of(ids.map((id) => subjectKey(tenantId, id)));
    return `(${column} IS NULL OR ${column} = ANY (${keys}::bigint[]))`;
  };
  const conditions = [
    ...conditionsOf(tenantId, { since, types: BULK_REVOCATIONS }, 'tenant_key', placeholders),
    NOT_BULK,
    among('client_key', clientIds),
    among('user_key', userIds),
    // Of a client's changes, only one of its signing secret revokes tokens.
    `(type <> 'grantlog.client.updated.v1' OR json LIKE '%"signingSecret"%')`,
  ];
  // Sorting apart from the scan keeps the planner from walking all of the tenant's events by time.
  const text = `
    SELECT * FROM (SELECT time, seq, json FROM audit_events WHERE ${conditions.join(' AND ')} OFFSET 0)
      AS found ORDER BY time, seq LIMIT ${MAX_EVENTS}`;
  return selectEvents(pool, { text, values: placeholders.values });
}
