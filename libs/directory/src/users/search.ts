// Migration 0012 defines the index: the trigrams of a user's logins and name, marked with their
// tenant. It needs no extension. It only narrows the search, and ILIKE has the last word.
import { setTimeout as sleep } from 'node:timers/promises';
import { loginKey } from '@grantlog/accounts';
import type { QueryConfig } from 'pg';
import type { Context } from '../context.ts';
import { containing, placeOf, type PageRequest } from '../paging.ts';

const NEARBY_ROWS = 2000;
const INDEXING_BATCH = 500;
const INDEXING_PAUSE_MS = 100;

export interface Search extends PageRequest {
  text: string;
  disabled: boolean | undefined;
}

const AFTER = '(created_at, id) > ($2::timestamptz, $3::text)';
const MATCHES = `(email_key ILIKE $4 OR username_key ILIKE $4 OR name ILIKE $5)
  AND disabled = coalesce($6, disabled)`;
const GRAMS = `search_grams(tenant_id,
  email_key || ' ' || coalesce(username_key, '') || ' ' || coalesce(name, ''))`;

// The subquery keeps Postgres from taking a tenant that was just filled for an empty one.
const AMONG_NEXT = `
  SELECT id FROM (
    SELECT * FROM users WHERE tenant_id = (SELECT $1::text) AND ${AFTER}
    ORDER BY created_at, id LIMIT $8) next
  WHERE ${MATCHES} ORDER BY created_at, id LIMIT $7`;

// The tenant is compared outside, or Postgres could walk its users and work out each one's grams.
const BY_INDEX = `
  WITH candidates AS MATERIALIZED (
    SELECT tenant_id, id, created_at FROM users
    WHERE search_indexed AND (${GRAMS} @> search_grams($1, $8) OR ${GRAMS} @> search_grams($1, $9))
      AND ${MATCHES}
    UNION ALL
    SELECT tenant_id, id, created_at FROM users
    WHERE NOT search_indexed AND tenant_id = $1 AND ${MATCHES})
  SELECT id FROM candidates WHERE tenant_id = $1 AND ${AFTER} ORDER BY created_at, id LIMIT $7`;

const INDEX_MORE = `
  UPDATE users SET search_indexed = true WHERE ctid = ANY(array(
    SELECT ctid FROM users WHERE NOT search_indexed
    ORDER BY tenant_id LIMIT $1 FOR NO KEY UPDATE SKIP LOCKED))`;

/** A shorter text is part of too many names for an index to help. */
const hasGrams = (text: string): boolean => Buffer.byteLength(text) >= 3;

/** The query that is quick for a common text, and the one that finds all there is. */
export function searchQueries(
  tenantId: string,
  { text, disabled, limit, after }: Search,
): { nearby: QueryConfig; whole: QueryConfig } {
  const patterns = [loginKey(text), text].map((each) => `%${containing(each).contains}%`);
  const texts = [loginKey(text).trim(), text.trim()];
  const { time, id } = after === undefined ? { time: '-infinity', id: '' } : placeOf(after);
  const values = [tenantId, time, id, ...patterns, disabled, limit];
  return {
    nearby: { text: AMONG_NEXT, values: [...values, NEARBY_ROWS] },
    whole: texts.every(hasGrams)
      ? { text: BY_INDEX, values: [...values, ...texts] }
      : { text: AMONG_NEXT, values: [...values, null] },
  };
}

/** The stored ids of one page of matches, oldest first. */
export async function searchUsers(
  { database }: Context,
  tenantId: string,
  search: Search,
): Promise<string[]> {
  const { nearby, whole } = searchQueries(tenantId, search);
  const run = async (query: QueryConfig): Promise<string[]> =>
    (await database.pool.query<{ id: string }>(query)).rows.map(({ id }) => id);
  // The index gives every match at once, which for a text that most users have is the whole table.
  const ids = await run(nearby);
  return ids.length === search.limit ? ids : run(whole);
}

/** Adds the users from before the index to it, gently, so that its migration need not. */
export async function indexOlderUsers({ database }: Context, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const { rowCount } = await database.pool.query(INDEX_MORE, [INDEXING_BATCH]);
    if (rowCount !== INDEXING_BATCH) return;
    await sleep(INDEXING_PAUSE_MS);
  }
}
