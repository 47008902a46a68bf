import type { AccessToken, Delegation, Grant, Session } from '@grantlog/events';
import {
  accessTokenInactiveReason,
  delegationsOf,
  grantInactiveReason,
  holdingInactiveReason,
  sessionInactiveReason,
} from '@grantlog/grants';
import type { Holding, InactiveReason, RevocationState, UserEpochs } from '@grantlog/grants';
import { namesUser, underRoles } from '@grantlog/grants/token';
import type { ActiveToken, TokenStanding, UserRefusal } from '@grantlog/grants/token';
import type { Client } from '@grantlog/tenancy';
import { facts, type Fact } from '@grantlog/token-state';
import type { Issuer } from './issuer.ts';

/** What a credential depends on. Revoking any of these revokes it. */
interface Dependencies {
  revocable: readonly string[];
  /** The first is the client that the user consented to. */
  clientIds: readonly string[];
  userId: string | undefined;
  delegations?: readonly Delegation[];
}

async function gather(issuer: Issuer, dependencies: Dependencies): Promise<RevocationState> {
  const { revocable, clientIds, userId, delegations = [] } = dependencies;
  const own: Fact<number>[] = [];
  if (userId !== undefined) {
    own.push(facts.userEpoch(userId));
    if (clientIds[0] !== undefined) own.push(facts.consentEpoch(userId, clientIds[0]));
  }
  const delegated = delegations.map((it) => [
    facts.userEpoch(it.userId),
    facts.consentEpoch(it.userId, it.clientId),
  ]);
  const keys = revocable.map((id) => facts.revoked(id).key);
  for (const counters of [own, ...delegated]) keys.push(...counters.map(({ key }) => key));
  const userIds = delegations.map((it) => it.userId);
  if (userId !== undefined) userIds.push(userId);
  for (const id of userIds) keys.push(facts.userVersion(id).key);
  const values = await issuer.values(keys);
  for (const id of userIds) {
    const { key, decode } = facts.userVersion(id);
    issuer.users.noteVersion(id, decode(values[keys.indexOf(key)] ?? '0'));
  }
  function epochsIn(counters: readonly Fact<number>[]): UserEpochs {
    const [userEpoch = 0, consentEpoch = 0] = counters.map((counter) =>
      counter.decode(values[keys.indexOf(counter.key)] ?? '0'),
    );
    return { userEpoch, consentEpoch };
  }

  const clients = new Map<string, Client | undefined>();
  for (const id of clientIds) clients.set(id, await issuer.client(id));

  const revoked = new Set(revocable.filter((_, index) => values[index] !== undefined));
  const { now, tenant } = issuer;
  const { userEpoch, consentEpoch } = epochsIn(own);
  return {
    now,
    tenant,
    clients,
    revoked,
    userEpoch,
    consentEpoch,
    delegations: delegated.map(epochsIn),
  };
}

/** The facts to expect of an access token, so that a client's own token takes one round trip. */
export function accessTokenFacts(hash: string): Fact<unknown>[] {
  return [facts.accessToken(hash), facts.revoked(hash)];
}

function stateOfToken(issuer: Issuer, token: AccessToken): Promise<RevocationState> {
  const chain = token.lineage ? [...token.lineage, token] : [token];
  const revocable = chain.map(({ hash }) => hash);
  if (token.grantId !== undefined) revocable.push(token.grantId);
  const clientIds = chain.map(({ clientId }) => clientId);
  return gather(issuer, {
    revocable,
    clientIds,
    userId: token.userId,
    delegations: delegationsOf(token),
  });
}

/** Whether a token is revoked or has expired, which no change of groups or roles can undo. */
export async function whyAccessTokenInactive(
  issuer: Issuer,
  token: AccessToken,
): Promise<InactiveReason | undefined> {
  return accessTokenInactiveReason(token, await stateOfToken(issuer, token));
}

/** What an access token is good for at this moment, or why nothing. */
export async function standingOfToken(
  issuer: Issuer,
  token: AccessToken,
): Promise<TokenStanding<InactiveReason | UserRefusal>> {
  const state = await stateOfToken(issuer, token);
  const reason = accessTokenInactiveReason(token, state);
  if (reason) return { reason };
  if (!namesUser(token)) return { token };
  return underRoles(issuer.tenant, state.clients, issuer.users, token);
}

export async function whyGrantInactive(
  issuer: Issuer,
  grant: Grant,
): Promise<InactiveReason | undefined> {
  const { id, clientId, userId } = grant;
  return grantInactiveReason(
    grant,
    await gather(issuer, { revocable: [id], clientIds: [clientId], userId }),
  );
}

/** For a device request or a pushed request, this takes no round trip. */
export async function whyHoldingInactive(
  issuer: Issuer,
  holding: Holding,
  userId?: string,
): Promise<InactiveReason | undefined> {
  const state = await gather(issuer, { revocable: [], clientIds: [holding.clientId], userId });
  return holdingInactiveReason(holding, state);
}

export async function whySessionInactive(
  issuer: Issuer,
  session: Session,
): Promise<InactiveReason | undefined> {
  const { id, hash, userId } = session;
  const state = await gather(issuer, { revocable: [id, hash], clientIds: [], userId });
  return sessionInactiveReason(session, state);
}

/**
 * The access token with this `digest`, if it is active. A JWT is found by the hash of its whole
 * text as well: only the very bytes that were issued have a record, so no signature is checked.
 */
export async function activeAccessToken(
  issuer: Issuer,
  hash: string,
): Promise<ActiveToken | undefined> {
  const token = await issuer.read(facts.accessToken(hash));
  return token && (await standingOfToken(issuer, token)).token;
}
