import { changedFields } from '@grantlog/input';
import type { ClientSettings } from '@grantlog/tenancy';
import { matchesRedirectUri } from '../authorization/redirect-match.ts';

type List = 'grantTypes' | 'scopes' | 'redirectUris' | 'postLogoutRedirectUris';
type Lists = Record<List, readonly string[]>;

/** The single values that metadata can set, each under the name that events give its change. */
function valuesOf({ name, backchannelLogoutUri, jwks, jwksUri, tokens }: ClientSettings): object {
  return { name, backchannelLogoutUri, jwks, jwksUri, tokens: tokens.idTokenAlgorithm };
}

/**
 * What tells a self-registered client's own changes from its tenant's. Whatever differs between
 * this and the settings is the tenant's doing, so it also holds for a change by an earlier release.
 */
export interface RegistrationHistory {
  /** The entries that the client has had, and has not given up itself. */
  held: Lists;
  /** The entries that it gave up itself, of the lists that it cannot add to freely. */
  dropped: Lists;
  /** The single values as the client last set them. */
  values: object;
  /** Fields that the tenant may have changed before there was a history, from values now unknown. */
  closed: readonly string[];
}

function eachList(entries: (list: List) => readonly string[]): Lists {
  const unique = (list: List): string[] => [...new Set(entries(list))];
  return {
    grantTypes: unique('grantTypes'),
    scopes: unique('scopes'),
    redirectUris: unique('redirectUris'),
    postLogoutRedirectUris: unique('postLogoutRedirectUris'),
  };
}

const less = (all: readonly string[], some: readonly string[]): string[] =>
  all.filter((entry) => !some.includes(entry));

export function beginHistory(
  settings: ClientSettings,
  closed: readonly string[] = [],
): RegistrationHistory {
  const held = eachList((list) => settings[list]);
  return { held, dropped: eachList(() => []), values: valuesOf(settings), closed };
}

/** Notes the entries that a client has, so that one which the tenant gave can also be taken away. */
export function afterTenantChange(
  history: RegistrationHistory,
  settings: ClientSettings,
): RegistrationHistory {
  return {
    ...history,
    held: eachList((list) => [...history.held[list], ...settings[list]]),
    dropped: eachList((list) => less(history.dropped[list], settings[list])),
  };
}

/** A client as it is before it replaces its metadata. */
export interface Standing {
  settings: ClientSettings;
  history: RegistrationHistory;
}

const withheld = ({ settings, history }: Standing, list: List): string[] =>
  less(history.held[list], settings[list]);

/** Whether the client has the entry, or gave it up itself. */
export function isOwn({ settings, history }: Standing, list: List, entry: string): boolean {
  return [...settings[list], ...history.dropped[list]].includes(entry);
}

/** Whether the tenant has taken the entry away, or may have. */
export function isWithheld(standing: Standing, list: List, entry: string): boolean {
  if (isOwn(standing, list, entry)) return false;
  // On loopback, another port is the same redirect URI.
  return (
    standing.history.closed.includes(list) || matchesRedirectUri(withheld(standing, list), entry)
  );
}

/** The single values that the tenant has set, and that the client therefore cannot. */
export function fixedFields({ settings, history }: Standing): string[] {
  const values = valuesOf(settings);
  const closed = history.closed.filter((name) => name in values);
  const fixed = [...changedFields(history.values, values), ...closed];
  // Each would undo the other.
  const keys = ['jwks', 'jwksUri'];
  return keys.some((name) => fixed.includes(name)) ? [...fixed, ...keys] : fixed;
}

export function afterClientChange(before: Standing, after: ClientSettings): RegistrationHistory {
  const { settings, history } = before;
  const fixed = fixedFields(before);
  const isLimited = (list: List): boolean =>
    list === 'grantTypes' || list === 'scopes' || history.closed.includes(list);
  return {
    held: eachList((list) => [...withheld(before, list), ...after[list]]),
    dropped: eachList((list) =>
      isLimited(list) ? less([...history.dropped[list], ...settings[list]], after[list]) : [],
    ),
    values: Object.fromEntries([
      ...Object.entries(history.values).filter(([name]) => fixed.includes(name)),
      ...Object.entries(valuesOf(after)).filter(([name]) => !fixed.includes(name)),
    ]),
    closed: history.closed,
  };
}
