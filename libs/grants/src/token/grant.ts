import type { SignIn } from '@grantlog/accounts';
import type { Grant } from '@grantlog/events';
import { randomId } from '@grantlog/keys';
import { tokenPolicy, type Api, type Client } from '@grantlog/tenancy';
import { IDENTITY_SCOPES, type Access } from './access.ts';
import { currentIssuer, type IssuerContext } from './issuer-context.ts';
import { apiEpochOf, apisOf } from './resources.ts';
import { signInRecord } from './sign-in-claims.ts';

export interface Authorization extends Access {
  claims?: Grant['claims'];
  userId: string;
  userEpoch: number;
  consentEpoch: number;
  authTime: number;
  acr?: string | undefined;
  amr?: string[] | undefined;
  sessionId?: string | undefined;
  /** When the code or device code expires. Absent when the tokens are issued at once. */
  redeemBy?: number | undefined;
  /** The implicit grant never has a refresh token (RFC 6749 §4.2.2). */
  implicit?: boolean | undefined;
}

/** The user saw each scope under the APIs that had it, so it is not for one that gains it later. */
function limitsAt(apis: readonly Api[], { scope, limitedScope }: Access): Grant['limitedScope'] {
  if (apis.length < 2) return limitedScope;
  const limits = scope.flatMap((name) => {
    const byRole = limitedScope?.find((limit) => limit.scope === name);
    const having = apis.filter(({ scopes }) => scopes.includes(name));
    if (IDENTITY_SCOPES.includes(name) || having.length === apis.length) return byRole ?? [];
    const resources = having.map(({ resource }) => resource);
    return {
      scope: name,
      resources: resources.filter((it) => byRole?.resources.includes(it) ?? true),
    };
  });
  return limits.length > 0 ? limits : undefined;
}

/** The grant that would result, for a preview. It lasts as long as its last token can. */
export function draftGrant(
  issuer: IssuerContext,
  client: Client,
  authorization: Authorization,
): Grant {
  const { tenant, url, domain, now } = currentIssuer(issuer);
  const { userId, scope, droppedScope, authTime, sessionId, redeemBy = now } = authorization;
  // With no resource at all, its tokens would get the client's usual audience.
  const resources = authorization.issuerOnly ? [url] : authorization.resources;
  const policy = tokenPolicy(tenant, client);
  const apis = apisOf(tenant, resources);
  const lifetimes = apis.map((api) => api.accessTokenSeconds ?? 0);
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
    limitedScope: limitsAt(apis, authorization),
    resources,
    claims: authorization.claims,
    authTime,
    ...signInRecord(authorization),
    sessionId,
    expiresAt: Math.min(now + policy.refreshAbsoluteSeconds, lastToken),
    epochs: {
      tenant: tenant.epoch,
      client: client.epoch,
      user: authorization.userEpoch,
      consent: authorization.consentEpoch,
      api: apiEpochOf(tenant, resources),
    },
    domain,
  };
}

/** A grant that is to be recorded takes a `SignIn`, so no way in can skip the tenant's policy. */
export function createGrant(
  issuer: IssuerContext,
  client: Client,
  authorization: Authorization & SignIn,
): Grant {
  return draftGrant(issuer, client, authorization);
}
