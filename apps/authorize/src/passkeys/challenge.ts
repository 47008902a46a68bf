import type { User } from '@grantlog/accounts';
import type { PasskeyChallenge } from '@grantlog/directory';
import { createCipher, randomSecret } from '@grantlog/keys';
import { z } from 'zod';
import { decryptJson } from '../browser/decrypt-json.ts';
import type { Visit } from '../browser/visit.ts';

export const CHALLENGE_SECONDS = 600;

/** What a challenge is good for. */
export interface Ceremony {
  purpose: 'first factor' | 'second factor' | 'enrol' | 'add';
  /** The id of the flow or the session, either of which belongs to one browser. */
  within: string;
  user?: Pick<User, 'id' | 'epoch'>;
}

const contents = z.object({
  value: z.string(),
  issuedAtMs: z.number(),
  /** For a new passkey: the user's factors when the page was shown, and the handle that it gave. */
  owner: z.object({ stamp: z.string(), userHandle: z.string() }).optional(),
});
type Contents = z.infer<typeof contents>;
export type Challenge = Contents & PasskeyChallenge;

function contextOf({ issuer }: Visit, { purpose, within, user }: Ceremony): string {
  const { id, epoch } = issuer.tenant;
  const bound = [id, epoch, issuer.url, purpose, within, user?.id, user?.epoch];
  return `passkey challenge v1 ${JSON.stringify(bound)}`;
}

/** In base64url. It is its own record, encrypted, so nothing is stored until it is used. */
export function newChallenge(visit: Visit, ceremony: Ceremony, owner?: Contents['owner']): string {
  const { tenant, nowMs } = visit.issuer;
  const json = JSON.stringify({ value: randomSecret('nonce'), issuedAtMs: nowMs, owner });
  const encrypted = createCipher(tenant.secret).encrypt(contextOf(visit, ceremony), json);
  return Buffer.from(encrypted).toString('base64url');
}

/** Undefined unless it was made for this very ceremony. The directory knows whether it was used. */
export function openChallenge(
  visit: Visit,
  ceremony: Ceremony,
  sent: string,
): Challenge | 'expired' | undefined {
  const { tenant, nowMs } = visit.issuer;
  const encrypted = Buffer.from(sent, 'base64url').toString();
  const opened = decryptJson(tenant.secret, contextOf(visit, ceremony), encrypted, contents);
  if (!opened) return undefined;
  const expiresAtMs = opened.issuedAtMs + CHALLENGE_SECONDS * 1000;
  return nowMs < expiresAtMs ? { ...opened, expiresAtMs } : 'expired';
}
