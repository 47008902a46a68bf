import { Secret, TOTP } from 'otpauth';

// RFC 6238's defaults, which are all that some authenticator apps can do.
const PARAMETERS = { algorithm: 'SHA1', digits: 6, period: 30 };
// RFC 4226 §4 recommends 160 bits.
const SECRET_BYTES = 20;
// RFC 6238 §5.2: one step either way, for a slow typist or a clock that is off.
const SKEW_STEPS = 1;

/** In base32, as authenticator apps take it. */
export function newTotpSecret(): string {
  return new Secret({ size: SECRET_BYTES }).base32;
}

export function totpStepAt(timestamp: number): number {
  return TOTP.counter({ ...PARAMETERS, timestamp });
}

/** The time step of which these digits are the code, if it is near enough to now. */
export function totpStepOf(secret: string, digits: string, nowMs: number): number | undefined {
  const totp = new TOTP({ ...PARAMETERS, secret });
  const delta = totp.validate({ token: digits, timestamp: nowMs, window: SKEW_STEPS });
  return delta === null ? undefined : totpStepAt(nowMs) + delta;
}

// A colon would end the issuer, and long names would make the QR code too dense to scan.
function labelPart(text: string, maxBytes: number): string {
  const room = new Uint8Array(maxBytes);
  const { read } = new TextEncoder().encodeInto(text, room);
  return text.slice(0, read).toWellFormed().replaceAll(':', ' ').trim();
}

/** The `otpauth://` URL that sets an authenticator app up. */
export function totpUrl(secret: string, names: { issuer: string; account: string }): string {
  const issuer = labelPart(names.issuer, 48);
  const label = labelPart(names.account, 96);
  return new TOTP({ ...PARAMETERS, secret, issuer, label }).toString();
}
