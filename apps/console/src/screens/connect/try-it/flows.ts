import type { Client } from '../../clients/client.ts';
import { callbackUrl, responseWith } from './callback.ts';
import { post, textAt, type Caller, type Json } from './endpoints.ts';
import { base64url } from './base64url.ts';
import { Refusal } from './refusal.ts';

export interface Attempt extends Caller {
  issuer: string;
  /** Tells the admin what it waits for. */
  prompt: (text: string, url?: string) => void;
}

export interface Flow {
  grantType: Client['grantTypes'][number];
  label: string;
  hasUser: boolean;
  /** Resolves to the token response. With no `scope`, a client gets all of its own. */
  run: (attempt: Attempt) => Promise<Json>;
}

const random = (): string => base64url(crypto.getRandomValues(new Uint8Array(32)));

async function signIn(attempt: Attempt): Promise<Json> {
  const { issuer, clientId, signal, prompt } = attempt;
  if (!isSecureContext) throw new Error('PKCE needs the console to be on HTTPS or on loopback');
  const [state, verifier] = [random(), random()];
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(verifier));
  const query = new URLSearchParams({
    client_id: clientId,
    redirect_uri: callbackUrl(),
    response_type: 'code',
    // A fragment reaches no server's log.
    response_mode: 'fragment',
    prompt: 'login',
    state,
    code_challenge: base64url(new Uint8Array(digest)),
    code_challenge_method: 'S256',
  });
  // With no opener, a page on the tenant's own domain cannot steer the console's tab.
  const url = `${issuer}/authorize?${query}`;
  open(url, '_blank', 'popup,noopener,width=520,height=720');
  prompt('Sign in in the window that has opened. If there is none, use this link.', url);

  const response = await responseWith(state, signal);
  const error = response.get('error');
  if (error) throw new Refusal(error, response.get('error_description') ?? '');
  // RFC 9207 §2.4
  if (response.get('iss') !== issuer) throw new Error('The answer came from another issuer');
  return post(attempt, '/token', {
    grant_type: 'authorization_code',
    code: response.get('code') ?? '',
    redirect_uri: callbackUrl(),
    code_verifier: verifier,
  });
}

async function signInAsDevice(attempt: Attempt): Promise<Json> {
  const device = await post(attempt, '/device_authorization', {});
  attempt.prompt(
    `Open this link, check that it shows the code ${textAt(device, 'user_code')}, and sign in.`,
    textAt(device, 'verification_uri_complete'),
  );
  const form = {
    grant_type: 'urn:ietf:params:oauth:grant-type:device_code',
    device_code: textAt(device, 'device_code'),
  };
  // RFC 8628 §3.5
  for (let seconds = Number(device.interval ?? 5); ;) {
    await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    try {
      return await post(attempt, '/token', form);
    } catch (error) {
      const code = error instanceof Refusal && error.code;
      if (code === 'slow_down') seconds += 5;
      else if (code !== 'authorization_pending') throw error;
    }
  }
}

const FLOWS: Flow[] = [
  { grantType: 'AUTHORIZATION_CODE', label: 'Try a sign-in', hasUser: true, run: signIn },
  { grantType: 'DEVICE_CODE', label: 'Try a device sign-in', hasUser: true, run: signInAsDevice },
  {
    grantType: 'CLIENT_CREDENTIALS',
    label: 'Get a token',
    hasUser: false,
    run: (attempt) => post(attempt, '/token', { grant_type: 'client_credentials' }),
  },
];

export function flowsOf({ grantTypes }: Client): Flow[] {
  return FLOWS.filter(({ grantType }) => grantTypes.includes(grantType));
}
