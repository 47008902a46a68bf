import type { FactorCode, FactorSummary, NewPasskey } from '@grantlog/accounts';
import type { Context } from '../context.ts';
import type { PasskeyChallenge } from './challenges.ts';
import { changeFactors, changeIfAllowed, recordChange } from './change.ts';
import type { Allowance, FactorAuthor, FactorChange, Refused } from './change.ts';
import { forgetWrongCodes, useCode, type CodeVerdict } from './codes.ts';
import {
  addPasskey,
  countPasskeys,
  findPasskey,
  findUserHandle,
  renamePasskey,
} from './passkeys.ts';
import { usePasskey, userHandleOf, type AddedPasskey, type OwnedPasskey } from './passkeys.ts';
import type { PasskeyCount, PasskeyUse, PasskeyVerdict } from './passkeys.ts';
import { factorsOfUsers, listFactors, type FactorRecord, type UserFactors } from './records.ts';
import { replaceRecoveryCodes } from './recovery-codes.ts';
import { loadSummary } from './summary.ts';
import { addTotp, type ConfirmedTotp } from './totp.ts';
import { removeFactor, resetFactors, type AddedFactor } from './writes.ts';

/** What users do to their own factors takes an `Allowance`, and what admins do takes none. */
export interface Factors {
  /** One consistent snapshot. A user who does not exist has no factors. */
  summary(tenantId: string, userId: string): Promise<FactorSummary>;
  list(tenantId: string, userId: string): Promise<FactorRecord[]>;
  getMany(tenantId: string, userIds: readonly string[]): Promise<UserFactors[]>;

  /** Replaces the authenticator app that the user has. */
  addTotp(
    tenantId: string,
    allowance: Allowance,
    totp: ConfirmedTotp,
    author: FactorAuthor,
  ): Promise<AddedFactor | Refused>;
  /** Refused for a user with no factor. */
  renewRecoveryCodes(
    tenantId: string,
    allowance: Allowance,
    author: FactorAuthor,
  ): Promise<{ recoveryCodes: string[] } | Refused>;
  /** Checks a code of the user's app or a recovery code, under the throttle, and uses it up. */
  useCode(
    tenantId: string,
    userId: string,
    code: FactorCode,
    author: FactorAuthor,
  ): Promise<CodeVerdict>;
  liftThrottle(tenantId: string, userId: string): Promise<void>;

  /** In base64url. The first call stores the proposed one or a random one, and that stays. */
  userHandle(tenantId: string, userId: string, proposed?: string): Promise<string>;
  findUserHandle(tenantId: string, userId: string): Promise<string | undefined>;
  addPasskey(
    tenantId: string,
    allowance: Allowance,
    passkey: NewPasskey & { challenge: PasskeyChallenge },
    author: FactorAuthor,
  ): Promise<AddedPasskey>;
  renamePasskey(
    tenantId: string,
    passkey: { userId: string; id: string; name: string },
    author: FactorAuthor,
  ): Promise<void>;
  /** Tenants on one host share a relying party id, so a passkey is found only in its own. */
  findPasskey(tenantId: string, credentialId: string): Promise<OwnedPasskey | undefined>;
  /** Uses the challenge up, and records what the authenticator reported. */
  usePasskey(tenantId: string, use: PasskeyUse): Promise<PasskeyVerdict>;
  countPasskeys(tenantId: string): Promise<PasskeyCount[]>;

  /** The recovery codes go with the last factor. */
  removeOwn(
    tenantId: string,
    allowance: Allowance,
    id: string,
    author: FactorAuthor,
  ): Promise<{ stamp: string } | Refused>;
  remove(tenantId: string, userId: string, id: string, author: FactorAuthor): Promise<void>;
  /** Removes them all, lifts the throttle, and revokes the user's tokens and sessions. */
  reset(tenantId: string, userId: string, author: FactorAuthor): Promise<void>;
}

async function renewRecoveryCodes(
  change: FactorChange,
): Promise<{ recoveryCodes: string[] } | Refused> {
  if ((await listFactors(change.tx, change.owner)).length === 0) return { refused: 'outdated' };
  const recoveryCodes = await replaceRecoveryCodes(change);
  await change.notify({ kind: 'recoveryCodesRenewed' });
  await recordChange(change);
  return { recoveryCodes };
}

export function factorsOf(context: Context): Factors {
  const { database } = context;

  return {
    summary: (tenantId, userId) => loadSummary(context, tenantId, userId),
    list: async (tenantId, userId) => listFactors(await database.prisma(), { tenantId, userId }),
    getMany: async (tenantId, ids) => factorsOfUsers(await database.prisma(), tenantId, ids),

    addTotp: (tenantId, allowance, totp, author) =>
      changeIfAllowed(context, tenantId, allowance, author, (change) =>
        addTotp(context, change, totp),
      ),
    renewRecoveryCodes: (tenantId, allowance, author) =>
      changeIfAllowed(context, tenantId, allowance, author, renewRecoveryCodes),
    useCode: (tenantId, userId, code, author) =>
      useCode(context, { tenantId, userId }, code, author),
    liftThrottle: (tenantId, userId) => forgetWrongCodes(context, { tenantId, userId }),

    userHandle: (tenantId, userId, proposed) => userHandleOf(context, tenantId, userId, proposed),
    findUserHandle: (tenantId, userId) => findUserHandle(context, tenantId, userId),
    addPasskey: (tenantId, allowance, { challenge, ...passkey }, author) =>
      changeIfAllowed(context, tenantId, allowance, author, (change) =>
        addPasskey(change, passkey, challenge),
      ),
    renamePasskey: (tenantId, { userId, id, name }, author) =>
      changeFactors(context, tenantId, userId, author, (change) => renamePasskey(change, id, name)),
    findPasskey: (tenantId, credentialId) => findPasskey(context, tenantId, credentialId),
    usePasskey: (tenantId, use) => usePasskey(context, tenantId, use),
    countPasskeys: (tenantId) => countPasskeys(context, tenantId),

    removeOwn: (tenantId, allowance, id, author) =>
      changeIfAllowed(context, tenantId, allowance, author, (change) => removeFactor(change, id)),
    async remove(tenantId, userId, id, author) {
      await changeFactors(context, tenantId, userId, author, (change) => removeFactor(change, id));
    },
    reset: (tenantId, userId, author) =>
      changeFactors(context, tenantId, userId, author, resetFactors),
  };
}
