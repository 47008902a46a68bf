import type { Code } from '@grantlog/events';
import { digest, sameSecret } from '@grantlog/keys';
import { Refusal } from '../refusal.ts';
import type { GrantRule } from './contract.ts';
import { assertHolder, invalidGrant, redeem, unknownCredential } from '../token/redemption.ts';

// RFC 7636 §4.1
const VERIFIER = /^[A-Za-z0-9._~-]{43,128}$/;

/** RFC 6749 §4.1.3. */
function assertRedirectUri(code: Code, redirectUri: string | undefined): void {
  if (redirectUri === code.redirectUri) return;
  if (redirectUri === undefined && !code.redirectUriSent) return;
  throw invalidGrant('The redirect_uri must repeat the one in the authorization request');
}

/** RFC 7636 §4.6, with no downgrade in either direction (RFC 9700 §4.8.2). */
function assertVerifier({ challenge }: Code, verifier: string | undefined): void {
  if (challenge === undefined) {
    if (verifier === undefined) return;
    throw invalidGrant('A code_verifier was sent for a code that has no code_challenge');
  }
  if (verifier === undefined) throw invalidGrant('The code_verifier is missing');
  if (!VERIFIER.test(verifier)) {
    throw new Refusal('invalid_request', 'A code_verifier is 43 to 128 unreserved characters');
  }
  if (!sameSecret(challenge, digest(verifier))) {
    throw invalidGrant('The code_verifier does not match the code_challenge');
  }
}

/** RFC 6749 §4.1.3. Whoever fails a check here can neither use the code nor revoke with it. */
export const authorizationCode: GrantRule = async (request, ledger) => {
  const { client, parameters } = request;
  const found = await ledger.code(parameters.hashOf('code'));
  if (found?.grant.clientId !== client.id) throw unknownCredential('code');
  const { grant, code } = found;
  if (client.profile === 'fapi2' && !code.fapi2) {
    throw invalidGrant('The code was issued before the client had the FAPI2 profile');
  }
  assertRedirectUri(code, parameters.get('redirect_uri'));
  assertVerifier(code, parameters.get('code_verifier'));
  assertHolder(request, code.thumbprint);
  return redeem(request, ledger, 'authorization_code', grant, code);
};
