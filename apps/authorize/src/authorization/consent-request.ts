import { Parameters, Refusal } from '@grantlog/grants';
import {
  demandOf,
  needsConsent,
  responseTargetOf,
  readAuthorizationRequest,
  stepRefusal,
} from '@grantlog/grants/authorization';
import { readIdTokenHint, userRefusal, type AdmissionRefusal } from '@grantlog/grants/token';
import type { Issuer } from '@grantlog/issuer';
import { findClient } from '@grantlog/issuer/clients';
import type { Client } from '@grantlog/tenancy';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import { flowError, type AuthorizationPurpose, type Flow } from '../flow/flow.ts';
import type { Candidate, ConsentRequest } from '../flow/consent-request.ts';
import { allow, deny, isFinished, oneTimeKeyOf, type Pending } from './decision.ts';
import { refuse } from './reply.ts';

async function hintedUser(
  issuer: Issuer,
  client: Client,
  token: string | undefined,
): Promise<string | undefined> {
  if (token === undefined) return undefined;
  const onlyThis = async (id: string): Promise<Client | undefined> =>
    id === client.id ? client : undefined;
  const hint = await readIdTokenHint(issuer, token, onlyThis);
  if (hint) return hint.userId;
  throw new Refusal('invalid_request', 'The id_token_hint is not an ID token of this issuer');
}

/** A user who is kept from the client itself gets a page, where another account can be tried. */
async function turnAway(
  visit: Visit,
  { client, request }: Pending,
  reason: AdmissionRefusal,
): Promise<Answer | undefined> {
  if (reason === 'not_in_allowed_group' && !request.prompt.includes('none')) return undefined;
  return refuse(visit, client, request.returnTo, userRefusal('access_denied', reason));
}

/** OpenID Connect Core §3.1.2.4, §3.1.2.6. */
async function answerUnasked(
  visit: Visit,
  pending: Pending,
  signedIn: Candidate,
  signedInNow: boolean,
): Promise<Answer | undefined> {
  const { tenant, platform } = visit.issuer;
  const { client, request } = pending;
  if (signedIn.reason) return turnAway(visit, pending, signedIn.reason);
  const { access } = signedIn;
  const consent = await platform.directory.loadConsent(tenant.id, signedIn.user.id, client.id);
  if (needsConsent(tenant, client, { ...request, ...access }, { consent, signedInNow })) {
    if (!request.prompt.includes('none')) return undefined;
    const error = new Refusal('consent_required', 'The user must give consent');
    return refuse(visit, client, request.returnTo, error);
  }
  // Link checkers send HEAD, and must not use up a request_uri.
  if (visit.method === 'HEAD') return undefined;
  return allow(visit, { ...pending, access }, signedIn, { consent });
}

/** Open pages end with their client's tokens, and those of a pushed request with the tenant's too. */
function isRevoked({ tenant }: Issuer, client: Client, purpose: AuthorizationPurpose): boolean {
  const { clientEpoch = Infinity, pushed } = purpose;
  const pushedAt = pushed?.epochs ?? { tenant: Infinity, client: Infinity };
  return Math.min(clientEpoch, pushedAt.client) < client.epoch || pushedAt.tenant < tenant.epoch;
}

/** Checks an authorization request against the client as it is now. */
export async function authorizationConsentRequest(
  visit: Visit,
  flow: Flow,
  purpose: AuthorizationPurpose,
  parameters = new Parameters(purpose.parameters),
): Promise<ConsentRequest> {
  const { issuer } = visit;
  const client = await findClient(issuer, parameters.require('client_id'));
  if (!client) throw new Refusal('invalid_client', 'The client_id is unknown or disabled');
  if (isRevoked(issuer, client, purpose)) throw flowError(visit, flow, 'expired');
  const returnTo = responseTargetOf(client, parameters);

  try {
    // RFC 9126 §6
    if (client.requirePushedRequests && !purpose.pushed) {
      throw new Refusal('invalid_request', 'This client must push its requests to /par');
    }
    if (client.profile === 'fapi2' && !purpose.pushed?.fapi2) {
      const description = 'The request was pushed before the client had the FAPI2 profile';
      throw new Refusal('invalid_request', description);
    }
    const request = readAuthorizationRequest(issuer.tenant, client, parameters);
    const hintedUserId = await hintedUser(issuer, client, request.idTokenHint);
    const details = { client, access: request, destination: returnTo };
    const pending: Pending = { ...details, request, flow, oneTimeKey: oneTimeKeyOf(flow, purpose) };
    const demand = demandOf(client, request, hintedUserId);
    return {
      ...details,
      loginHint: request.loginHint,
      demand,
      async answerInsteadOf(step) {
        const error = stepRefusal(demand, step);
        return error && refuse(visit, client, returnTo, error);
      },
      answerUnasked: (signedIn, signedInNow) =>
        answerUnasked(visit, pending, signedIn, signedInNow),
      isFinished: () => isFinished(issuer, pending),
      turnAway: (_, reason) => turnAway(visit, pending, reason),
      allow: (signedIn, access) => allow(visit, { ...pending, access }, signedIn),
      deny: (signedIn, reason) => deny(visit, pending, signedIn, reason),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new EarlyAnswer(await refuse(visit, client, returnTo, error));
  }
}
