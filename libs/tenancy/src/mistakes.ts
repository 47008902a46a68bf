import { InputError } from '@grantlog/input';
import { isTokenClaim } from './token-claims.ts';

/**
 * Why a well-formed value cannot be what was meant. Earlier releases stored such values, so these
 * checks are no part of a schema, and are made only of a value that is new.
 */
export type Mistake = (text: string) => string | undefined;

const PLACEHOLDER = /\$\{[^{}]*\}|\{\{[^{}]*\}\}/;
// A query may well hold another URL.
const SECOND_URL = /^[^?]*?[,;|\s]\s*https?:\/\//i;
const HOST_NAME = /^(?:\[.*\]|[\w-]+(?:\.[\w-]+)*\.?)$/;
// Inside a word, or as the value of a query parameter, a * may well stand for itself.
const WILDCARD = /^[^?]*\*(?:[?/]|$)|[?&]\*$/;
const SCOPE_LIST = /(?:^|,)(?:openid|offline_access)(?:,|$)|^,|,$/;

const ONE_EACH = 'holds several values in one text: give each its own entry';
const NO_WILDCARDS = 'must not have a wildcard: values are compared exactly, so list each in full';

export const placeholder: Mistake = (text) =>
  PLACEHOLDER.test(text.trim()) ? 'holds a placeholder that was not replaced' : undefined;

/** A secret may hold any characters, but one that is a placeholder alone is easy to guess. */
export const secretMistake: Mistake = (text) =>
  /^\$\{\w+\}$/.test(text) ? placeholder(text) : undefined;

/** A comma is legal in a scope name, and some APIs use it. */
export const scopeMistake: Mistake = (name) =>
  placeholder(name) ?? (name.includes(',') && SCOPE_LIST.test(name) ? ONE_EACH : undefined);

export const audienceMistake: Mistake = (text) =>
  placeholder(text) ?? (SECOND_URL.test(text.trim()) ? ONE_EACH : undefined);

/** For an entry of a list that requests are compared with. */
export const allowedAudienceMistake: Mistake = (text) =>
  audienceMistake(text) ?? (/^\*$|\/\*(?:\.|$)/.test(text) ? NO_WILDCARDS : undefined);

export const clientIdMistake: Mistake = (id) => {
  if (id === '*') return NO_WILDCARDS;
  return placeholder(id) ?? (/\s/.test(id) ? 'holds a space, which no client id has' : undefined);
};

export const claimNameMistake: Mistake = (name) => {
  if (name === '*') return NO_WILDCARDS;
  if (name === 'groups' || name === 'roles')
    return `comes with the scope ${name}: allow that instead`;
  if (isTokenClaim(name)) return 'is a claim that the server sets';
  return placeholder(name) ?? (name.includes(',') ? ONE_EACH : undefined);
};

function webHostMistake({ hostname, port, pathname }: URL): string | undefined {
  if (hostname.includes('*')) return 'must not have a wildcard in its host';
  if (/^https?$/.test(hostname) && pathname.startsWith('//')) return 'has its scheme twice';
  if (!HOST_NAME.test(hostname)) return `has the host ${hostname}, which is not a host name`;
  return port === '0' ? 'has port 0, which cannot be reached' : undefined;
}

/** For a URL that is called or loaded. */
export const urlMistake: Mistake = (text) => {
  const url = URL.parse(text);
  const isWeb = url?.protocol === 'https:' || url?.protocol === 'http:';
  return audienceMistake(text) ?? (url && isWeb ? webHostMistake(url) : undefined);
};

/** For a URI that requests are compared with. */
export const matchedUriMistake: Mistake = (text) =>
  urlMistake(text) ?? (WILDCARD.test(text) ? NO_WILDCARDS : undefined);

type Values = string | readonly string[] | undefined;

/** Throws an `InputError` for the first mistake in a field that `before` does not hold already. */
export function refuseNew(field: string, mistake: Mistake, before: Values, after: Values): void {
  const kept = new Set([before].flat());
  for (const [index, value] of [after ?? []].flat().entries()) {
    const problem = kept.has(value) ? undefined : mistake(value);
    if (!problem) continue;
    throw new InputError(typeof after === 'string' ? field : `${field}.${index}`, problem);
  }
}

/** A field's path, its check, and how to read it. */
export type FieldCheck<T> = [field: string, mistake: Mistake, read: (settings: T) => Values];

export function refuseMistakes<T>(checks: FieldCheck<T>[], before: T | undefined, after: T): void {
  for (const [field, mistake, read] of checks) {
    refuseNew(field, mistake, before === undefined ? undefined : read(before), read(after));
  }
}
