import type { RefreshToken } from '@grantlog/events';
import { tokenPolicy, type Client } from '@grantlog/tenancy';
import type { Decision, GrantRule, Use } from './contract.ts';
import { idleExpiry, mintUnder, refreshTokenRecord } from '../token/grant-tokens.ts';
import {
  assertHolder,
  assertGrantActive,
  grantRevocation,
  invalidGrant,
  unknownCredential,
} from '../token/redemption.ts';
import { firstSuccessor, givenSuccessor, type Successor } from '../token/successor.ts';

/** Whether a further use may be a lost reply or a second tab. A retry does not move the window. */
function isInGrace(uses: readonly Use[], nowMs: number, graceSeconds: number): boolean {
  const [first, second] = new Set(uses.map(({ firstSpentAtMs }) => firstSpentAtMs));
  // Two requests that were each told that they were the first are reuse already.
  if (first === undefined || second !== undefined) return false;
  return graceSeconds > 0 && nowMs - first < graceSeconds * 1000;
}

/** RFC 9700 §4.14.2: a token that neither authentication nor a key binds must always rotate. */
function rotates(client: Client, { thumbprint }: RefreshToken): boolean {
  if (client.type === 'public' && thumbprint === undefined) return true;
  // FAPI 2.0 Security Profile §5.3.2.1
  return client.rotateRefreshTokens && client.profile !== 'fapi2';
}

/** RFC 6749 §6, with rotation and reuse detection (RFC 9700 §4.14.2). */
export const refreshToken: GrantRule = async (request, ledger) => {
  const { issuer, client, parameters } = request;
  const { tenant, now, nowMs } = issuer;
  const value = parameters.require('refresh_token');
  const occasion = { isRefresh: true, scope: parameters.scope() } as const;
  const found = await ledger.refreshToken(parameters.hashOf('refresh_token'));
  if (found?.grant.clientId !== client.id) throw unknownCredential('refresh token');
  const { grant } = found;
  const { hash, expiresAt, thumbprint } = found.refreshToken;
  assertHolder(request, thumbprint);
  const isKept = !rotates(client, found.refreshToken);
  const renewed = {
    ...found.refreshToken,
    expiresAt: Math.max(expiresAt, idleExpiry(request, grant)),
  };

  /** Nothing is spent, and token.refreshed always has a spend, so the token is issued again. */
  async function renewal(): Promise<Decision> {
    const { accessToken, response } = await mintUnder(request, ledger, grant, occasion);
    response.refresh_token = value;
    const data = { grantType: 'refresh_token', accessToken, refreshToken: renewed, grant };
    return { draft: { type: 'grantlog.token.issued.v1', data }, result: response };
  }

  /** A further use that is no retry has none. */
  async function successorAfter(uses: readonly Use[]): Promise<Successor | undefined> {
    if (uses.length === 0) return firstSuccessor(issuer, ledger, value);
    if (!isInGrace(uses, nowMs, tokenPolicy(tenant, client).refreshGraceSeconds)) return undefined;
    const successor = await givenSuccessor(issuer, ledger, value);
    return (await ledger.usesOf(successor.hash)).length === 0 ? successor : undefined;
  }

  // Asked now, to share the claim's round trip. If the claim fails, no one waits for the answer.
  const stillActive = assertGrantActive(ledger, grant);
  stillActive.catch(() => undefined);

  async function decide(uses: readonly Use[]): Promise<Decision> {
    const [earlier] = uses;
    // A later use may have waited while another one revoked the grant.
    await (earlier ? assertGrantActive(ledger, grant) : stillActive);
    if (!earlier && expiresAt <= now) throw invalidGrant('The refresh token has expired');
    if (!earlier && isKept) return renewal();
    const successor = await successorAfter(uses);
    if (!successor) {
      const result = invalidGrant('The refresh token was used before, so its grant is now revoked');
      return { draft: grantRevocation(grant, 'refresh_token_reuse'), result };
    }

    assertHolder(request, successor.given?.thumbprint);
    const { accessToken, response } = await mintUnder(request, ledger, grant, occasion);
    response.refresh_token = successor.value;
    // A renewal from before rotation was turned on may still land, and must not outlast the spend.
    const firstSpentAtMs = earlier?.firstSpentAtMs ?? nowMs;
    const spend = { hash, firstSpentAtMs, expiresAt: renewed.expiresAt };
    const data = {
      accessToken,
      refreshToken: successor.given ?? refreshTokenRecord(request, grant, successor.hash),
      grant,
      spend,
      retry: earlier !== undefined,
    };
    return { draft: { type: 'grantlog.token.refreshed.v1', data }, result: response };
  }

  // Renewals commute, so they take no lock and do not wait for each other.
  if (isKept && (await ledger.usesOf(hash)).length === 0) return ledger.record(await decide([]));
  return ledger.spend(hash, decide);
};
