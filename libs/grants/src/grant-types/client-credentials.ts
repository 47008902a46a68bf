import { Refusal } from '../refusal.ts';
import { mintAccessToken } from '../token/access-token.ts';
import { requestedAccess } from '../token/access.ts';
import type { GrantRule } from './contract.ts';

/** RFC 6749 §4.4: for confidential clients only, and with no refresh token. */
export const clientCredentials: GrantRule = async (request, ledger) => {
  const { issuer, client, parameters, thumbprint } = request;
  if (client.type === 'public') {
    throw new Refusal(
      'unauthorized_client',
      'A public client has no credentials to grant it access',
    );
  }
  const access = requestedAccess(issuer.tenant, client, parameters, 'client');
  const { accessToken, response } = await mintAccessToken(issuer, client, ledger, access, {
    thumbprint,
  });
  const data = { grantType: 'client_credentials', accessToken };
  return ledger.record({ draft: { type: 'grantlog.token.issued.v1', data }, result: response });
};
