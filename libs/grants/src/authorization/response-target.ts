import type { Client } from '@grantlog/tenancy';
import type { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';
import { isPrivateUseRedirect, matchesRedirectUri } from './redirect-match.ts';
import { withRequestObject } from './request-object.ts';
import { unregisteredUri } from './unregistered-uri.ts';

export const RESPONSE_MODES = ['query', 'fragment', 'form_post'] as const;
export type ResponseMode = (typeof RESPONSE_MODES)[number];

const MAX_STATE_BYTES = 4096;

/** Where and how a client is answered, whether with a code or with an error. */
export interface ResponseTarget {
  redirectUri: string;
  redirectUriSent: boolean;
  mode: ResponseMode;
  state: string | undefined;
}

function redirectUriOf({ redirectUris }: Client, sent: string | undefined): string {
  if (sent !== undefined) {
    if (matchesRedirectUri(redirectUris, sent)) return sent;
    throw unregisteredUri('redirect_uri', sent);
  }
  // RFC 6749 §3.1.2.3
  const [only, ...others] = redirectUris;
  if (only !== undefined && others.length === 0) return only;
  const count = only === undefined ? 'none' : 'several';
  throw new Refusal('invalid_request', `The redirect_uri is missing, and the client has ${count}`);
}

/** A mode that cannot be used gives way to the default, in which its refusal then travels. */
function modeOf(parameters: Parameters, redirectUri: string): ResponseMode {
  const types = parameters.all('response_type').flatMap((value) => value.split(' '));
  // A token never goes in a query (Multiple Response Type Encoding Practices §5).
  const fallback = types.includes('token') || types.includes('id_token') ? 'fragment' : 'query';
  const [asked] = parameters.all('response_mode');
  if (asked === 'form_post' && !isPrivateUseRedirect(redirectUri)) return asked;
  return asked === 'fragment' ? asked : fallback;
}

export function stateOf(parameters: Parameters): string | undefined {
  const state = parameters.get('state');
  if (state !== undefined && Buffer.byteLength(state) > MAX_STATE_BYTES) {
    throw new Refusal('invalid_request', `The state is longer than ${MAX_STATE_BYTES} bytes`);
  }
  return state;
}

/** A refusal from here is shown to the user, and never sent to the client (RFC 6749 §4.1.2.1). */
export function responseTargetOf(client: Client, given: Parameters): ResponseTarget {
  const parameters = withRequestObject(given);
  const sent = parameters.get('redirect_uri');
  const redirectUri = redirectUriOf(client, sent);
  return {
    redirectUri,
    redirectUriSent: sent !== undefined,
    mode: modeOf(parameters, redirectUri),
    // A repeated state is refused later, to the client. Neither value is the one to send back.
    state: parameters.all('state').length > 1 ? undefined : stateOf(parameters),
  };
}
