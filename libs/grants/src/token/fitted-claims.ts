import type { Signer } from '@grantlog/keys';
import type { JWTPayload } from 'jose';
import { LIST_SCOPES } from './access.ts';
import { STANDARD_CLAIMS, type Claims } from './user-claims.ts';

const SOURCE = 'userinfo';
// Kept for the names of what is left out.
const NAMES_BYTES = 512;
// A well-known claim counts as this much smaller, so that many tiny claims cannot push it out.
const HEAD_START_BYTES = 256;

export interface Fitted {
  payload: JWTPayload;
  /** The names of the user's claims that had no room. */
  leftOut: string[];
}

const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));
const entryBytes = (name: string, value: unknown): number => bytesOf(name) + bytesOf(value) + 2;

/** The most JSON that keeps a JWT under `length` characters. */
export function payloadRoom(signer: Signer, length: number): number {
  const modulus = 'publicJwk' in signer ? signer.publicJwk.n : undefined;
  const header = 60 + (signer.id?.length ?? 0) * (4 / 3);
  return Math.floor((length - header - (modulus?.length ?? 86) - 4) * (3 / 4));
}

/** How long a JWT of this payload would be, to within a few characters. */
export function lengthOf(signer: Signer, payload: JWTPayload): number {
  return Math.floor((bytesOf(payload) - payloadRoom(signer, 0) - 2) * (4 / 3));
}

function byRank(claims: Claims): { name: string; bytes: number; rank: number }[] {
  const entries = Object.entries(claims).map(([name, value]) => {
    const bytes = entryBytes(name, value);
    const isKnown = STANDARD_CLAIMS.includes(name) || LIST_SCOPES.includes(name);
    return { name, bytes, rank: isKnown ? bytes - HEAD_START_BYTES : bytes };
  });
  return entries.sort((one, other) => one.rank - other.rank);
}

/** A list is always named, since an app could take its absence for an empty list. */
function namesWithin(leftOut: readonly string[], room: number): string[] {
  const named = leftOut.filter((name) => LIST_SCOPES.includes(name));
  let left = named.reduce((rest, name) => rest - entryBytes(name, SOURCE), room);
  for (const name of leftOut.filter((it) => !named.includes(it))) {
    if (entryBytes(name, SOURCE) > left) continue;
    left -= entryBytes(name, SOURCE);
    named.push(name);
  }
  return named;
}

/**
 * A token's `own` claims with as many of the user's as have room. The largest are left out whole,
 * and named as distributed claims at UserInfo (Core §5.6.2).
 */
export function fitClaims(
  issuerUrl: string,
  own: JWTPayload,
  claims: Claims,
  room: number,
): Fitted {
  if (Object.keys(claims).length === 0) return { payload: own, leftOut: [] };
  const whole = { ...claims, ...own };
  if (bytesOf(whole) <= room) return { payload: whole, leftOut: [] };

  const _claim_sources = { [SOURCE]: { endpoint: `${issuerUrl}/userinfo` } };
  let left = room - bytesOf({ ...own, _claim_sources, _claim_names: {} }) - NAMES_BYTES;
  const kept = new Set<string>();
  for (const { name, bytes } of byRank(claims)) {
    if (bytes > left) continue;
    left -= bytes;
    kept.add(name);
  }
  const leftOut = Object.keys(claims).filter((name) => !kept.has(name));
  const named = namesWithin(leftOut, left + NAMES_BYTES);
  const _claim_names = Object.fromEntries(named.map((name) => [name, SOURCE]));
  const shown = Object.fromEntries(Object.entries(claims).filter(([name]) => kept.has(name)));
  return { payload: { ...shown, ...own, _claim_names, _claim_sources }, leftOut };
}
