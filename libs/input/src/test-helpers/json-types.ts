import { constants, createHmac, generateKeyPairSync, sign } from 'node:crypto';
import fc from 'fast-check';

const VALUES = [
  ...[undefined, null, true, false, 0, -1, 1.5, 2 ** 53, Infinity, -Infinity],
  ...['', 'false', 'a\0', '\ud800', [], [null], {}, { toString: 1, valueOf: 1 }],
  JSON.parse('{"__proto__":{"length":1}}'),
  JSON.parse(`${'['.repeat(200)}${']'.repeat(200)}`),
];

/** What a careless reader would coerce back into the right value. */
const disguises = (value) => [[value], [[value]], { value }, JSON.stringify(value)];

/** An infinite number is written as 1e400, which is JSON and is read back as infinite. */
export const jsonText = (value) =>
  JSON.stringify(value, (_, part) =>
    part === Infinity || part === -Infinity ? JSON.rawJSON(`${Math.sign(part)}e400`) : part,
  ) ?? '';

function typeOf(value) {
  if (value === null || value === Infinity || value === -Infinity) return String(value);
  return Array.isArray(value) ? 'array' : typeof value;
}

function placesIn(value, path = []) {
  const parts = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  return [{ path, value }, ...parts.flatMap(([name, part]) => placesIn(part, [...path, name]))];
}

function withValue(whole, [name, ...rest], value) {
  if (name === undefined) return value;
  const part = withValue(whole[name], rest, value);
  return Array.isArray(whole) ? whole.with(Number(name), part) : { ...whole, [name]: part };
}

function variant(valid, place, value) {
  const field = place.path.join('.');
  return {
    field,
    value,
    label: `${field} = ${jsonText(value).slice(0, 60)}`,
    whole: withValue(valid, place.path, value),
    isUnset: value === undefined || value === null,
    isMistyped: typeOf(value) !== typeOf(place.value),
  };
}

/** Seeded changes to one field each. No new value holds a URL that could be fetched. */
export function someVariants(valid, { seed, numRuns }) {
  const random = fc.jsonValue({ maxDepth: 2 }).filter((one) => !/https?:/i.test(jsonText(one)));
  const variants = fc.constantFrom(...placesIn(valid)).chain((place) => {
    const values = [fc.constantFrom(...VALUES), fc.constantFrom(...disguises(place.value)), random];
    return fc.oneof(...values).map((value) => variant(valid, place, value));
  });
  return fc.sample(variants, { seed, numRuns, unbiased: true });
}

/** Every JSON type in every field at any depth, and in place of the whole. Then random values. */
export function everyVariant(valid) {
  const { HOSTILE_SEED = '6', HOSTILE_SCALE = '1' } = process.env;
  const product = placesIn(valid).flatMap((place) =>
    [...VALUES, ...disguises(place.value)].map((value) => variant(valid, place, value)),
  );
  const search = { seed: Number(HOSTILE_SEED), numRuns: 40 * Number(HOSTILE_SCALE) };
  return [...product, ...someVariants(valid, search)];
}

/** The variants whose outcome is not among those that `allowed` lists for them. */
export async function surprises(variants, outcomeOf, allowed) {
  const found = [];
  for (const one of variants) {
    const outcome = await (async () => outcomeOf(one.whole, one))().catch(
      (error) => error?.code ?? `threw ${error}`,
    );
    if (!allowed(one).includes(outcome)) found.push(`${one.label}: ${outcome}`);
  }
  return found;
}

/**
 * The usual rule for `surprises`: a wrong type is refused, and the right type may be. Fields that
 * match `optional` may be null or missing, and those that match `free` may have another type.
 */
export const refusing =
  (refusals, { optional = /(?!)/, free = /(?!)/ } = {}) =>
  ({ field, isMistyped, isUnset }) => {
    const mayPass = !isMistyped || free.test(field) || (isUnset && optional.test(field));
    return [refusals, mayPass ? 'ok' : []].flat();
  };

function signerWith(signature) {
  return (parts) => {
    const encoded = [parts?.header, parts?.claims].map((part) => Buffer.from(jsonText(part)));
    const input = encoded.map((bytes) => bytes.toString('base64url')).join('.');
    return `${input}.${signature(Buffer.from(input)).toString('base64url')}`;
  };
}

const KEY_TYPES = {
  ES256: ['ec', { namedCurve: 'P-256' }, 'sha256', { dsaEncoding: 'ieee-p1363' }],
  PS256: [
    ...['rsa', { modulusLength: 2048 }, 'sha256'],
    { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 },
  ],
  EdDSA: ['ed25519', {}, null, {}],
};

/** A new key, whose `sign({ header, claims })` signs what a JOSE library would refuse to. */
export function carelessKey(alg) {
  const [type, parameters, digest, options] = KEY_TYPES[alg];
  const { privateKey: key, publicKey } = generateKeyPairSync(type, parameters);
  const jwk = { ...publicKey.export({ format: 'jwk' }), kid: 'k', alg, use: 'sig' };
  return {
    alg,
    jwk: { ...jwk, key_ops: ['verify'] },
    sign: signerWith((input) => sign(digest, input, { key, ...options })),
  };
}

export const carelessSecret = (secret) => ({
  alg: 'HS256',
  sign: signerWith((input) => createHmac('sha256', secret).update(input).digest()),
});
