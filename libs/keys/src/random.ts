import { randomFillSync } from 'node:crypto';

// One call to the system's generator costs more than the bytes, so they are drawn in bulk.
const pool = Buffer.alloc(4096);
let used = pool.length;

function randomText(bytes: number): string {
  if (used + bytes > pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  return pool.toString('base64url', used, (used += bytes));
}

/** 96 random bits in 16 URL-safe characters. It never starts with the dash of a command's flag. */
export function randomId(): string {
  const id = randomText(12);
  return id.startsWith('-') ? randomId() : id;
}

/** Prefixes let people and secret scanners tell what has leaked. */
export const SECRET_PREFIXES = {
  accessToken: 'glat_',
  refreshToken: 'glrt_',
  code: 'glac_',
  deviceCode: 'gldc_',
  session: 'glse_',
  clientSecret: 'glcs_',
  signingSecret: 'glhs_',
  apiKey: 'glak_',
  operatorKey: 'glok_',
  consoleSession: 'glco_',
  consoleTicket: 'glct_',
  initialAccessToken: 'glit_',
  registrationToken: 'glrg_',
  mailLink: 'glml_',
  nonce: '',
} as const;

/** 256 random bits in URL-safe characters. */
export function randomSecret(kind: keyof typeof SECRET_PREFIXES): string {
  return SECRET_PREFIXES[kind] + randomText(32);
}
