import { composedLine, parseInput } from '@grantlog/input';
import { z } from 'zod';

export const MAX_PASSKEYS = 20;
export const MAX_PASSKEY_NAME = 64;

/** What an authenticator reports at each use. */
export interface PasskeyState {
  counter: number;
  backupEligible: boolean;
  backedUp: boolean;
}

export interface NewPasskey extends PasskeyState {
  /** In base64url, as is the COSE public key. */
  credentialId: string;
  publicKey: string;
  rpId: string;
  name: string;
  transports: string[];
}

const named = z.object({ name: composedLine(MAX_PASSKEY_NAME) });

const newPasskey = named.extend({
  // WebAuthn §7.1 allows an id of 1023 bytes.
  credentialId: z.base64url().min(1).max(1364),
  publicKey: z.base64url().min(1).max(8192),
  rpId: z.string(),
  // The browser sends these unsigned, and they are only hints.
  transports: z
    .array(z.string())
    .overwrite((all) => [...new Set(all)].filter((one) => /^[a-z-]{1,20}$/.test(one)).slice(0, 10)),
  counter: z.uint32(),
  backupEligible: z.boolean(),
  backedUp: z.boolean(),
});

export function parsePasskey(input: NewPasskey): NewPasskey {
  return parseInput(newPasskey, input);
}

export function parsePasskeyName(name: string): string {
  return parseInput(named, { name }).name;
}

/**
 * WebAuthn §6.1.1: a counter that fails to rise is the sign of a copy. A synced passkey is copied
 * on purpose, and many authenticators never count.
 */
export function looksCloned(stored: PasskeyState, seen: PasskeyState): boolean {
  return !stored.backupEligible && stored.counter > 0 && seen.counter <= stored.counter;
}
