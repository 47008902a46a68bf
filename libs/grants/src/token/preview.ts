import type { TokenRequest } from '../grant-types/contract.ts';
import { Parameters } from '../parameters.ts';
import { draftAccessToken, payloadWithUser, sourceOf } from './access-token.ts';
import { requestedAccess } from './access.ts';
import { admit, userRefusal } from './admission.ts';
import { lengthOf } from './fitted-claims.ts';
import { accessOfRequest } from './grant-tokens.ts';
import { draftGrant } from './grant.ts';
import { idClaims } from './id-claims.ts';
import { draftIdToken } from './id-token.ts';
import { describeUserToken } from './introspection.ts';
import { assertTokenLength } from './token-size.ts';
import type { Claims } from './user-claims.ts';
import type { UserSource } from './user-source.ts';
import { opensUserinfo, userinfoOf } from './userinfo.ts';

export interface Preview {
  scope: readonly string[];
  /** Nothing for an opaque token. */
  accessToken: Claims | undefined;
  introspection: Claims | undefined;
  idToken: Claims | undefined;
  userinfo: Claims | undefined;
}

/**
 * What a user would get by signing in now and allowing this request. It takes the steps of a real
 * sign-in, up to signing and recording, and throws the same refusals.
 */
export async function previewTokens(
  request: TokenRequest,
  users: UserSource,
  userId: string,
): Promise<Preview> {
  const { issuer, client, parameters } = request;
  const { tenant, url, now } = issuer;
  const asked = requestedAccess(tenant, client, parameters, 'user');
  const holder = await users.user(userId);
  if (!holder) throw userRefusal('access_denied', 'user_cut_off');
  const { access: given, reason } = await admit(tenant, client, users, { userId, asked });
  if (reason) throw userRefusal('access_denied', reason);
  const signIn = { userId, userEpoch: holder.user.epoch, consentEpoch: 0, authTime: now };
  const grant = draftGrant(issuer, client, { ...given, ...signIn });

  const redemption = { ...request, parameters: new Parameters([]) };
  const access = await accessOfRequest(redemption, users, grant);
  const { accessToken, signer } = draftAccessToken(issuer, client, access, {
    source: sourceOf(grant),
  });
  const payload = signer && (await payloadWithUser(issuer, client, users, { accessToken, signer }));
  if (signer && payload) assertTokenLength(lengthOf(signer, payload));
  const claims = idClaims(tenant, client, grant, access).of(holder);
  const hasIdToken = access.scope.includes('openid');
  return {
    scope: access.scope,
    accessToken: payload,
    introspection: await describeUserToken(url, client, users, accessToken),
    idToken: hasIdToken ? draftIdToken(issuer, client, grant, { claims }).payload : undefined,
    userinfo: opensUserinfo(accessToken)
      ? userinfoOf(tenant, client, accessToken, holder)
      : undefined,
  };
}
