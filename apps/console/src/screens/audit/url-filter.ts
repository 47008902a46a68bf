import type { SchemaType } from '../../api/graphql.ts';
import { UNITS } from '../../display/durations.ts';
import { typesOf } from './kinds.ts';

/** The parameters of the audit screen's URL, none of them set. */
export const NO_SEARCH = {
  kind: '',
  user: '',
  client: '',
  grant: '',
  /** The actor's type. */
  by: '',
  actor: '',
  ip: '',
  /** A time, or one of `PERIODS`. */
  since: '',
  until: '',
};

export type Search = typeof NO_SEARCH;

export const PERIODS = new Map([
  ['1h', { label: 'Last hour', seconds: UNITS.hour }],
  ['24h', { label: 'Last 24 hours', seconds: UNITS.day }],
  ['7d', { label: 'Last 7 days', seconds: 7 * UNITS.day }],
  ['30d', { label: 'Last 30 days', seconds: 30 * UNITS.day }],
]);

export function searchIn(query: string): Search {
  const given = [...new URLSearchParams(query)].filter(([name]) => Object.hasOwn(NO_SEARCH, name));
  return { ...NO_SEARCH, ...Object.fromEntries(given) };
}

export function auditPath(search: Partial<Search>): string {
  return `/audit?${new URLSearchParams(Object.entries(search).filter(([, value]) => value))}`;
}

/** A value that makes no sense is passed on, so that the server refuses it by name. */
export function filterOf(search: Search, nowMs: number): SchemaType<'AuditFilter'> {
  const period = PERIODS.get(search.since);
  const given = (text: string): string | null => text.trim() || null;
  return {
    types: typesOf(search.kind),
    userId: given(search.user),
    clientId: given(search.client),
    grantId: given(search.grant),
    actorType: given(search.by),
    actorId: given(search.actor),
    address: given(search.ip),
    since: period ? new Date(nowMs - period.seconds * 1000).toISOString() : given(search.since),
    until: given(search.until),
  };
}
