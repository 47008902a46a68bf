import type { AccessToken, Delegation } from '@grantlog/events';
import { digest } from '@grantlog/keys';
import type { Client } from '@grantlog/tenancy';
import { asAncestor, delegationsOf } from '../lineage.ts';
import { Refusal } from '../refusal.ts';
import type { Access } from '../token/access.ts';
import { mintAccessToken, subjectOf, type Source } from '../token/access-token.ts';
import type { ActiveToken } from '../token/active-token.ts';
import { checkUser, userRefusal } from '../token/admission.ts';
import { exchangedAccess, exchangedByUser } from '../token/exchange-access.ts';
import type { GrantRule, Ledger, TokenRequest } from './contract.ts';

const ACCESS_TOKEN = 'urn:ietf:params:oauth:token-type:access_token';
const JWT = 'urn:ietf:params:oauth:token-type:jwt';
const MAX_DEPTH = 5;

// RFC 8693 §2.2.2 has this one code for a token that is invalid or against policy.
const unacceptable = (description: string): Refusal => new Refusal('invalid_request', description);

/** An API that is tied to its resource exchanges only the tokens that were meant for it. */
function mayPresent(client: Client, token: AccessToken, others: readonly string[]): boolean {
  if (token.clientId === client.id) return true;
  const { servedResource } = client;
  const isMeant = servedResource === undefined || token.audience.includes(servedResource);
  return isMeant && others.includes(token.clientId);
}

async function presented(
  { client, parameters, thumbprint }: TokenRequest,
  ledger: Ledger,
  name: 'subject_token' | 'actor_token',
  otherClientIds: readonly string[],
): Promise<ActiveToken> {
  const value = parameters.require(name);
  if (![ACCESS_TOKEN, JWT].includes(parameters.require(`${name}_type`))) {
    throw unacceptable(`The ${name}_type must be ${ACCESS_TOKEN}`);
  }
  const token = await ledger.activeAccessToken(digest(value));
  if (!token || !mayPresent(client, token, otherClientIds)) {
    throw unacceptable(`The ${name} is not an active access token that this client may present`);
  }
  // Otherwise an exchange would turn a stolen bound token into one that works.
  if (token.thumbprint !== undefined && token.thumbprint !== thumbprint) {
    throw unacceptable(`The ${name} needs a DPoP proof by the key that it is bound to`);
  }
  return token;
}

async function actorTokenOf(
  request: TokenRequest,
  ledger: Ledger,
): Promise<AccessToken | undefined> {
  const { parameters } = request;
  const named = parameters.get('actor_token') ?? parameters.get('actor_token_type');
  if (named === undefined) return undefined;
  const token = await presented(request, ledger, 'actor_token', []);
  // Its subject is someone whom the client acts for, not someone who acts.
  if (token.lineage) throw unacceptable('The actor_token must not come from an exchange');
  return token;
}

/** Lets each user in the new token revoke it, by revoking this client or any before it. */
async function delegationsFor(
  { id: clientId }: Client,
  ledger: Ledger,
  subject: AccessToken,
  actor: AccessToken | undefined,
): Promise<Delegation[] | undefined> {
  const delegations = [...delegationsOf(subject)];
  const { userId, epochs } = subject;
  // The consent of the client that the grant is for is among the token's own epochs.
  if (userId !== undefined && clientId !== (subject.lineage?.[0] ?? subject).clientId) {
    const consentEpoch = await ledger.consentEpoch(userId);
    delegations.push({ userId, clientId, userEpoch: epochs.user ?? 0, consentEpoch });
  }
  if (actor?.userId !== undefined) {
    const { user: userEpoch = 0, consent: consentEpoch = 0 } = actor.epochs;
    delegations.push({ userId: actor.userId, clientId, userEpoch, consentEpoch });
  }
  return delegations.length > 0 ? delegations : undefined;
}

/** The exchanging client gets a user's token only as it could by signing that user in. */
async function accessFor(
  request: TokenRequest,
  ledger: Ledger,
  subject: ActiveToken,
): Promise<Access> {
  const { issuer, client } = request;
  const { userId } = subject;
  const access = exchangedAccess(request, subject);
  if (userId === undefined) return access;
  if (client.requireSecondFactor && subject.acr !== 'mfa' && subject.acr !== 'phr') {
    throw unacceptable('This client needs a subject_token from a sign-in with a second factor');
  }
  const { scope } = access;
  const { user, reason } = await checkUser(issuer.tenant, client, ledger, { userId, scope });
  if (reason) throw userRefusal('invalid_request', reason);
  return exchangedByUser(issuer.tenant, access, user);
}

/** RFC 8693 §2, as delegation: the new token names who acts, and is revoked with its original. */
export const tokenExchange: GrantRule = async (request, ledger) => {
  const { issuer, client, parameters, thumbprint } = request;
  if (client.type === 'public') {
    throw new Refusal('unauthorized_client', 'A public client cannot exchange tokens');
  }
  if ((parameters.get('requested_token_type') ?? ACCESS_TOKEN) !== ACCESS_TOKEN) {
    throw unacceptable(`The requested_token_type must be ${ACCESS_TOKEN}`);
  }
  const { subjectClientIds } = client.exchange;
  const subject = await presented(request, ledger, 'subject_token', subjectClientIds);
  const lineage = [...(subject.lineage ?? []), asAncestor(subject)];
  if (lineage.length > MAX_DEPTH) {
    throw unacceptable(`A token can pass through ${MAX_DEPTH} exchanges at most`);
  }
  const actor = await actorTokenOf(request, ledger);
  const source: Source = {
    ...subject,
    epochs: { ...subject.epochs, client: client.epoch },
    lineage,
    actors: [actor ? subjectOf(actor) : client.id, ...(subject.actors ?? [])],
    delegations: await delegationsFor(client, ledger, subject, actor),
  };
  const access = await accessFor(request, ledger, subject);
  const minted = await mintAccessToken(issuer, client, ledger, access, { source, thumbprint });
  return ledger.record({
    draft: { type: 'grantlog.token.exchanged.v1', data: { accessToken: minted.accessToken } },
    result: { ...minted.response, issued_token_type: ACCESS_TOKEN },
  });
};
