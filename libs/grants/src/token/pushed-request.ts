import type { Draft } from '@grantlog/events';
import { createCipher, digest, randomSecret } from '@grantlog/keys';
import type { Client } from '@grantlog/tenancy';
import { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';
import type { IssuerContext } from './issuer-context.ts';

const REQUEST_URI_PREFIX = 'urn:ietf:params:oauth:request_uri:';
// A request is found by the hash of its whole URI, so no one can add this to another.
const FAPI2_PREFIX = `${REQUEST_URI_PREFIX}fapi2:`;
const CONTEXT = 'pushed request';
const LIFETIME_SECONDS = 300;
const CREDENTIALS = ['client_id', 'client_secret', 'client_assertion', 'client_assertion_type'];

/** The authorization request in a push, with the key of its DPoP proof (RFC 9449 §10.1). */
export function pushedParameters(
  form: Parameters,
  clientId: string,
  thumbprint: string | undefined,
): Parameters {
  if (form.get('request_uri') !== undefined) {
    throw new Refusal('invalid_request', 'A pushed request cannot have a request_uri');
  }
  const entries = form.entries().filter(([name]) => !CREDENTIALS.includes(name));
  entries.push(['client_id', clientId]);
  const named = form.get('dpop_jkt');
  if (thumbprint !== undefined && named === undefined) entries.push(['dpop_jkt', thumbprint]);
  else if (thumbprint !== undefined && named !== thumbprint) {
    throw new Refusal('invalid_dpop_proof', 'The proof is not signed by the key in dpop_jkt');
  }
  return new Parameters(entries);
}

/** RFC 9126 §2.2. A login_hint can name a person, so only the request_uri decrypts the event. */
export function pushRequest(
  { tenant, now }: IssuerContext,
  client: Client,
  parameters: Parameters,
): { draft: Draft; response: { request_uri: string; expires_in: number } } {
  const query = new URLSearchParams(parameters.entries()).toString();
  const prefix = client.profile === 'fapi2' ? FAPI2_PREFIX : REQUEST_URI_PREFIX;
  const requestUri = prefix + randomSecret('nonce');
  const sealed = createCipher(requestUri).encrypt(CONTEXT, query);
  const data = {
    hash: digest(requestUri),
    clientId: client.id,
    sealed,
    expiresAt: now + LIFETIME_SECONDS,
    epochs: { tenant: tenant.epoch, client: client.epoch },
  };
  return {
    draft: { type: 'grantlog.request.pushed.v1', data },
    response: { request_uri: requestUri, expires_in: LIFETIME_SECONDS },
  };
}

/** The parameters in the record that was found by the `digest` of this request_uri. */
export function openPushedRequest(requestUri: string, encrypted: string): Parameters {
  const query = createCipher(requestUri).decrypt(CONTEXT, encrypted).toString();
  return new Parameters(new URLSearchParams(query));
}

/** Whether the push, with its assertion and its DPoP proof, was held to the FAPI 2.0 profile. */
export function wasPushedUnderFapi2(requestUri: string): boolean {
  return requestUri.startsWith(FAPI2_PREFIX);
}
