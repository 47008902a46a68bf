import type { Grant } from '@grantlog/events';
import { randomId } from '@grantlog/keys';
import { tokenPolicy, type Client } from '@grantlog/tenancy';
import type { Access } from './access.ts';
import type { IssuerContext } from './issuer-context.ts';
import { apiEpochOf, apisOf } from './resources.ts';

export interface Authorization extends Access {
  claims?: Grant['claims'];
  userId: string;
  userEpoch: number;
  consentEpoch: number;
  authTime: number;
  sessionId?: string | undefined;
  /** When the code or device code expires. Absent when the tokens are issued at once. */
  redeemBy?: number | undefined;
  /** The implicit grant never has a refresh token (RFC 6749 §4.2.2). */
  implicit?: boolean | undefined;
}

/** A grant lasts as long as its last token can, so that its revocation is kept no longer. */
export function createGrant(
  { tenant, url, now }: Pick<IssuerContext, 'tenant' | 'url' | 'now'>,
  client: Client,
  authorization: Authorization,
): Grant {
  const { userId, scope, droppedScope, authTime, sessionId, redeemBy = now } = authorization;
  // With no resource at all, its tokens would get the client's usual audience.
  const resources = authorization.issuerOnly ? [url] : authorization.resources;
  const policy = tokenPolicy(tenant, client);
  const lifetimes = apisOf(tenant, resources).map((api) => api.accessTokenSeconds ?? 0);
  const refreshes = !authorization.implicit && client.grantTypes.includes('refresh_token');
  const lastToken = refreshes
    ? Infinity
    : redeemBy + Math.max(policy.accessTokenSeconds, ...lifetimes);
  return {
    id: randomId(),
    clientId: client.id,
    userId,
    scope,
    droppedScope,
    limitedScope: authorization.limitedScope,
    resources,
    claims: authorization.claims,
    authTime,
    sessionId,
    expiresAt: Math.min(now + policy.refreshAbsoluteSeconds, lastToken),
    epochs: {
      tenant: tenant.epoch,
      client: client.epoch,
      user: authorization.userEpoch,
      consent: authorization.consentEpoch,
      api: apiEpochOf(tenant, resources),
    },
  };
}
