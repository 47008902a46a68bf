import { newTotpSecret, parseFactorCode, totpStepOf, type User } from '@grantlog/accounts';
import type { AddedFactor } from '@grantlog/directory';
import { createCipher } from '@grantlog/keys';
import { z } from 'zod';
import { decryptJson } from '../browser/decrypt-json.ts';
import type { Visit } from '../browser/visit.ts';
import type { FormError } from '../views/parts.ts';
import { allowanceOf, authorOf } from './author.ts';

const COOKIE = 'totp';
// Long enough to install an app, and to sign in again afterwards.
const PENDING_SECONDS = 3600;

const pendingTotp = z.object({ secret: z.string(), stamp: z.string(), expiresAt: z.number() });
type PendingTotp = z.infer<typeof pendingTotp>;

function contextOf({ issuer }: Visit, user: User): string {
  return `pending totp v1 ${issuer.tenant.epoch} ${user.epoch} ${user.id}`;
}

function readPending(visit: Visit, user: User): PendingTotp | undefined {
  const { tenant, now } = visit.issuer;
  const cookie = visit.cookies.get(COOKIE);
  const pending = decryptJson(tenant.secret, contextOf(visit, user), cookie, pendingTotp);
  return pending && now < pending.expiresAt ? pending : undefined;
}

/**
 * The secret that this browser is setting up. Until a code confirms it, it is only in a cookie:
 * a reload shows the same one, no other browser can, and the user's working secret is untouched.
 */
export async function pendingSecret(visit: Visit, user: User): Promise<string> {
  const { tenant, platform, now } = visit.issuer;
  const { stamp } = await platform.directory.factors.summary(tenant.id, user.id);
  const held = readPending(visit, user);
  const secret = held?.stamp === stamp ? held.secret : newTotpSecret();
  const pending: PendingTotp = { secret, stamp, expiresAt: now + PENDING_SECONDS };
  const cipher = createCipher(tenant.secret);
  const encrypted = cipher.encrypt(contextOf(visit, user), JSON.stringify(pending));
  visit.cookies.set(COOKIE, encrypted, PENDING_SECONDS);
  return secret;
}

/** Makes the pending secret the user's, if the form has its code. Whoever guesses here knows it. */
export async function confirmTotp(visit: Visit, user: User): Promise<AddedFactor | FormError> {
  const { issuer, words, parameters, cookies } = visit;
  const outdated = { text: words.factors.setup.outdated };
  const pending = readPending(visit, user);
  if (!pending) return outdated;
  const { secret, stamp } = pending;
  const code = parseFactorCode(parameters.get('code') ?? '');
  const step = code?.kind === 'totp' ? totpStepOf(secret, code.value, issuer.nowMs) : undefined;
  if (step === undefined) return { field: 'code', text: words.factors.wrongCode.totp };

  const added = await issuer.platform.directory.factors.addTotp(
    issuer.tenant.id,
    allowanceOf(user, stamp),
    { secret, step },
    authorOf(visit, user),
  );
  cookies.clear(COOKIE);
  return 'refused' in added ? outdated : added;
}
