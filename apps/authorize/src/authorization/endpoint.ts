import { Refusal, type Parameters } from '@grantlog/grants';
import { understoodEntries } from '@grantlog/grants/authorization';
import { audienceAsResource, openPushedRequest, wasPushedUnderFapi2 } from '@grantlog/grants/token';
import { usesOf, whyHoldingInactive } from '@grantlog/issuer';
import { digest } from '@grantlog/keys';
import { facts } from '@grantlog/token-state';
import { resendWithCookies } from '../browser/same-site.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { startFlow, type AuthorizationPurpose } from '../flow/flow.ts';
import { proceed } from '../flow/proceed.ts';
import { wordsFor } from '../language/choice.ts';
import { asksToSignUp, signUpPage } from '../links/sign-up.ts';
import { authorizationConsentRequest } from './consent-request.ts';

// RFC 9126 §2.2. Any other request_uri is refused as not supported.
const PUSHED_PREFIX = 'urn:ietf:params:oauth:request_uri:';

type Pushed = { parameters: Parameters; pushed: AuthorizationPurpose['pushed'] };

/** RFC 9126 §4. It is only looked at here, so that a reload works, and is spent by its answer. */
async function pushedRequest({ issuer, parameters }: Visit, requestUri: string): Promise<Pushed> {
  const hash = digest(requestUri);
  const clientId = parameters.require('client_id');
  const record = await issuer.read(facts.pushedRequest(hash));
  const live = record?.clientId === clientId && record.expiresAt > issuer.now;
  if (
    !live ||
    (await whyHoldingInactive(issuer, record)) ||
    (await usesOf(issuer, hash)).length > 0
  ) {
    const description = "The request_uri is unknown, expired, revoked, used or another client's";
    throw new Refusal('invalid_request_uri', description);
  }
  const fapi2 = wasPushedUnderFapi2(requestUri);
  const pushed = { hash, fapi2, expiresAt: record.expiresAt, epochs: record.epochs };
  return { parameters: openPushedRequest(requestUri, record.sealed), pushed };
}

/** RFC 6749 §3.1. */
export async function authorize(visit: Visit): Promise<Answer> {
  const requestUri = visit.parameters.get('request_uri');
  const { parameters, pushed } = requestUri?.startsWith(PUSHED_PREFIX)
    ? await pushedRequest(visit, requestUri)
    : { parameters: audienceAsResource(visit.issuer.tenant, visit.parameters), pushed: undefined };
  visit.words = wordsFor(parameters.all('ui_locales')[0], visit.words.tag);

  const purpose: AuthorizationPurpose = {
    kind: 'authorization',
    parameters: understoodEntries(parameters),
    pushed,
  };
  const flow = startFlow(visit, purpose);
  const consentRequest = await authorizationConsentRequest(visit, flow, purpose, parameters);
  const bound = { ...flow, purpose: { ...purpose, clientEpoch: consentRequest.client.epoch } };
  const resent = resendWithCookies(visit, '/authorize');
  if (resent) return resent;
  return asksToSignUp(visit, parameters)
    ? signUpPage(visit, { flow: bound, request: consentRequest })
    : proceed(visit, bound, consentRequest);
}
