import type { JSONWebKeySet, JWK } from 'jose';
import { isJson } from './json.ts';

// RFC 7518 §6.2.1 and §6.3.1, RFC 8037 §2.
const PUBLIC_MEMBERS = new Map<unknown, readonly string[]>([
  ['EC', ['kty', 'crv', 'x', 'y']],
  ['RSA', ['kty', 'n', 'e']],
  ['OKP', ['kty', 'crv', 'x']],
]);
const PRIVATE_MEMBERS = ['d', 'p', 'q', 'dp', 'dq', 'qi', 'k', 'priv'];

const isString = (value: unknown): value is string => typeof value === 'string';
// Node skips any other character, which would give a key thumbprints that nobody else computes.
const isEncoded = (value: unknown): boolean => isString(value) && /^[\w\s+/=-]+$/.test(value);
const isSet = (value: unknown): boolean => value !== undefined && value !== null;

// RFC 7517 §4.2 to §4.5.
const OPTIONAL_MEMBERS = Object.entries({
  use: isString,
  key_ops: (value: unknown) => Array.isArray(value) && value.every(isString),
  alg: isString,
  kid: isString,
});

/**
 * A public key with only the members that verifying reads, or undefined if one has the wrong type.
 * Web Crypto would turn any value into text, and so take `["abc"]` for `"abc"`.
 */
export function publicJwkOf(json: unknown): JWK | undefined {
  if (!isJson(json) || PRIVATE_MEMBERS.some((name) => isSet(json[name]))) return undefined;
  const required = PUBLIC_MEMBERS.get(json.kty);
  if (!required?.every((name) => isEncoded(json[name]))) return undefined;
  const optional = OPTIONAL_MEMBERS.filter(([name]) => isSet(json[name]));
  if (!optional.every(([name, fits]) => fits(json[name]))) return undefined;
  const names = [...required, ...optional.map(([name]) => name)];
  return Object.fromEntries(names.map((name) => [name, json[name]]));
}

/** Undefined for what is no JWK Set. A key that cannot be used is left out (RFC 7517 §5). */
export function publicJwksOf(json: unknown, maxKeys = Infinity): JSONWebKeySet | undefined {
  const keys = isJson(json) ? json.keys : undefined;
  if (!Array.isArray(keys) || keys.length > maxKeys || !keys.every(isJson)) return undefined;
  return { keys: keys.flatMap((key) => publicJwkOf(key) ?? []) };
}
