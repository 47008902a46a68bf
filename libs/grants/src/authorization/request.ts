import { isAcr, storedUserId, type Acr } from '@grantlog/accounts';
import type { Client, Tenant } from '@grantlog/tenancy';
import type { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';
import { requestedAccess, type Access } from '../token/access.ts';
import { challengeOf, thumbprintOf } from './challenge.ts';
import { readClaimsRequest, type ClaimsRequest } from './claims-request.ts';
import { responseTypeOf, type ResponseType } from './response-type.ts';
import { responseTargetOf, type ResponseTarget } from './response-target.ts';

const MAX_NONCE = 1024;
const MAX_LOGIN_HINT = 320;
const MAX_REQUEST_BYTES = 16_384;

/** The parameters that have an effect. Any other is ignored (RFC 6749 §3.1). */
const UNDERSTOOD = new Set([
  ...['client_id', 'redirect_uri', 'response_type', 'response_mode', 'scope', 'state'],
  ...['code_challenge', 'code_challenge_method', 'resource', 'dpop_jkt'],
  ...['nonce', 'prompt', 'max_age', 'login_hint', 'id_token_hint', 'ui_locales', 'claims'],
  'acr_values',
]);

export interface AuthorizationRequest extends Access, ClaimsRequest {
  returnTo: ResponseTarget;
  responseType: ResponseType;
  challenge: string | undefined;
  thumbprint: string | undefined;
  nonce: string | undefined;
  prompt: string[];
  maxAge: number | undefined;
  /** The known ones, in order of preference. */
  acrValues: Acr[];
  loginHint: string | undefined;
  /** Its signature is not checked yet. */
  idTokenHint: string | undefined;
}

const invalid = (description: string): Refusal => new Refusal('invalid_request', description);

export function understoodEntries(parameters: Parameters): [string, string][] {
  return parameters.entries().filter(([name]) => UNDERSTOOD.has(name));
}

function checkForm(parameters: Parameters, { mode, state = '' }: ResponseTarget): void {
  // OpenID Connect Core §6, §7.2.1
  for (const name of ['request', 'request_uri', 'registration']) {
    if (parameters.get(name) === undefined) continue;
    throw new Refusal(`${name}_not_supported`, `Send plain parameters, or push them, not ${name}`);
  }
  // Reading a parameter refuses its repeats.
  for (const name of UNDERSTOOD) if (name !== 'resource') parameters.get(name);
  if (Buffer.byteLength(JSON.stringify(understoodEntries(parameters))) > MAX_REQUEST_BYTES) {
    throw invalid(`The request is longer than ${MAX_REQUEST_BYTES} bytes`);
  }
  if ((parameters.get('response_mode') ?? mode) !== mode) {
    throw invalid(
      'The response_mode is unknown, or does not suit the response_type or the redirect_uri',
    );
  }
  // RFC 6749 App. A.5. A browser would rewrite the line breaks of a posted form.
  if (/\p{Cc}/u.test(state)) throw invalid('The state holds a control character');
}

/** Core §3.1.2.1. Values that are not known are ignored. */
function promptOf(parameters: Parameters): string[] {
  const prompt = [...new Set(parameters.get('prompt')?.split(' '))].filter((value) => value !== '');
  if (prompt.includes('none') && prompt.length > 1) {
    throw invalid('prompt=none cannot be combined with another value');
  }
  return prompt;
}

function maxAgeOf(parameters: Parameters): number | undefined {
  const text = parameters.get('max_age');
  if (text === undefined) return undefined;
  if (!/^\d{1,15}$/.test(text)) throw invalid('The max_age is not a whole number of seconds');
  return Number(text);
}

function nonceOf(parameters: Parameters, { idToken }: ResponseType): string | undefined {
  // Core §3.2.2.1, §3.3.2.11
  const nonce = idToken ? parameters.require('nonce') : parameters.get('nonce');
  if (nonce !== undefined && nonce.length > MAX_NONCE) {
    throw invalid(`The nonce is longer than ${MAX_NONCE} characters`);
  }
  return nonce;
}

/** Checks an authorization request (RFC 6749 §4.1.1, §4.2.1), at /authorize and at /par alike. */
export function readAuthorizationRequest(
  tenant: Tenant,
  client: Client,
  parameters: Parameters,
): AuthorizationRequest {
  const returnTo = responseTargetOf(client, parameters);
  checkForm(parameters, returnTo);
  // FAPI 2.0 §5.3.2.2
  if (client.profile === 'fapi2' && !returnTo.redirectUriSent) {
    throw invalid('A client with the FAPI2 profile must send its redirect_uri');
  }
  const responseType = responseTypeOf(client, parameters.require('response_type'));
  const access = requestedAccess(tenant, client, parameters, 'user');
  const thumbprint = thumbprintOf(parameters);
  if (responseType.idToken && !access.scope.includes('openid')) {
    throw invalid('An id_token needs the openid scope');
  }
  if (responseType.accessToken && (client.requireDpop || thumbprint !== undefined)) {
    throw invalid('A token from the authorization endpoint cannot be bound to a DPoP key');
  }
  const { claims, subjects, acr } = readClaimsRequest(client, parameters, access.scope);
  return {
    ...access,
    claims,
    subjects: subjects?.map((sub) => storedUserId(tenant, sub)),
    acr,
    returnTo,
    responseType,
    challenge: responseType.code ? challengeOf(client, parameters) : undefined,
    thumbprint,
    nonce: nonceOf(parameters, responseType),
    prompt: promptOf(parameters),
    maxAge: maxAgeOf(parameters),
    acrValues: [...new Set(parameters.get('acr_values')?.split(' '))].filter(isAcr),
    loginHint: parameters.get('login_hint')?.slice(0, MAX_LOGIN_HINT),
    idTokenHint: parameters.get('id_token_hint'),
  };
}
