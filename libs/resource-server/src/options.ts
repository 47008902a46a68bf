import type { SignInRequirement } from './sign-in-requirement.ts';

export interface ResourceServerOptions {
  /** The tenant's issuer, such as `https://id.example.com/t/acme`. */
  issuer: string;
  /** What a token's `aud` must hold: this API's resource indicator. */
  audience: string;
  /**
   * The public URL of this API, for its metadata (RFC 9728) and for DPoP. It defaults to
   * `audience` when that is an HTTP URL.
   */
  resource?: string;
  /**
   * The credentials of a `resourceServer` client. With them, every token is checked by
   * introspection, so opaque tokens work and revocation holds at once. Without them, JWTs are
   * checked against the tenant's JWKS.
   */
  introspection?: { clientId: string; clientSecret: string };
  /** Checks HS256 tokens, and no others, under this signing secret of one client. */
  signingSecret?: string;
  /**
   * Also takes JWTs with `typ: JWT`, which clients with `accessTokenType: JWT` get. Introspection
   * does not need it. An ID token is still refused, since it has no `jti` or `client_id`.
   */
  allowPlainJwtType?: boolean;
  /** Takes `access_token` from the query too. URLs end up in logs, so it is off by default. */
  allowQueryToken?: boolean;
  /** Refuses tokens that are not bound to a DPoP key. */
  requireDpop?: boolean;
  /** The level and the greatest age of the sign-in behind every token (RFC 9470). */
  signIn?: SignInRequirement;
  /**
   * Remembers a DPoP proof for `ttlSeconds`, and says whether it is new. The default is this
   * process's memory: give a shared store when the API has several replicas.
   */
  isNewProof?: (id: string, ttlSeconds: number) => boolean | Promise<boolean>;
  /** Listed in the metadata as `scopes_supported`. */
  scopes?: readonly string[];
  /** Listed in the metadata as `resource_name`. */
  name?: string;
  /** The limit on each call to the issuer. 5000 by default. */
  timeoutMs?: number;
  /**
   * How much longer than their usual minute the last keys are used while the JWKS cannot be
   * fetched. A key that is revoked meanwhile stays trusted. 3600 by default, and 86400 at most.
   */
  keysGraceSeconds?: number;
}

const MAX_KEYS_GRACE_SECONDS = 86_400;
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])$/;

/** Tokens and keys travel to and from the issuer, so plain HTTP is for this machine alone. */
export function isSecureUrl(url: unknown): url is string {
  if (typeof url !== 'string' || !URL.canParse(url)) return false;
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK.test(hostname));
}

export function resourceOf({ resource, audience }: ResourceServerOptions): string | undefined {
  return resource ?? (/^https?:\/\//.test(audience) ? audience : undefined);
}

export function checkOptions(options: ResourceServerOptions): void {
  if (!isSecureUrl(options.issuer)) {
    throw new TypeError('issuer must be an HTTPS URL, or HTTP on loopback');
  }
  if (typeof options.audience !== 'string' || options.audience === '') {
    throw new TypeError("audience must name this API, as its tokens' aud does");
  }
  const resource = resourceOf(options);
  if (resource === undefined ? options.requireDpop : !URL.canParse(resource)) {
    throw new TypeError('resource must be the public URL of this API');
  }
  const { keysGraceSeconds: grace = 0 } = options;
  if (!Number.isFinite(grace) || grace < 0 || grace > MAX_KEYS_GRACE_SECONDS) {
    throw new TypeError(`keysGraceSeconds must be a number from 0 to ${MAX_KEYS_GRACE_SECONDS}`);
  }
  if (options.introspection && options.signingSecret !== undefined) {
    throw new TypeError('Give introspection or signingSecret, not both');
  }
}
