import type { JSONWebKeySet } from 'jose';
import type { Tenant, TokenPolicy } from '../tenants/tenant.ts';
import { fapi2Policy } from './fapi2.ts';

export const DEVICE_CODE = 'urn:ietf:params:oauth:grant-type:device_code';
export const TOKEN_EXCHANGE = 'urn:ietf:params:oauth:grant-type:token-exchange';

export const GRANT_TYPES = [
  'authorization_code',
  'refresh_token',
  'client_credentials',
  'implicit',
  'password',
  DEVICE_CODE,
  TOKEN_EXCHANGE,
] as const;
export type GrantType = (typeof GRANT_TYPES)[number];

/** Everything about a client that its tenant sets. */
export interface ClientSettings {
  name: string;
  type: 'confidential' | 'public';
  grantTypes: readonly GrantType[];
  redirectUris: readonly string[];
  postLogoutRedirectUris: readonly string[];
  backchannelLogoutUri?: string | undefined;
  /** Origins allowed by CORS, besides those of the redirect URIs. */
  allowedOrigins: readonly string[];
  /** What the client may ask for. A request with no scope gets these. */
  scopes: readonly string[];
  /** Overrides of the tenant's policy. A field that is not overridden is absent. */
  tokens: Partial<TokenPolicy>;
  /** Skips the consent page. */
  firstParty: boolean;
  /** A public client needs PKCE whatever this says. */
  requirePkce: boolean;
  allowPlainPkce: boolean;
  requirePushedRequests: boolean;
  requireDpop: boolean;
  requireDpopNonce: boolean;
  /** With either of these the client authenticates by private_key_jwt, and has no secret. */
  jwks?: JSONWebKeySet | undefined;
  jwksUri?: string | undefined;
  /** May introspect other clients' access tokens. */
  resourceServer: boolean;
  /** Limits a resource server to tokens whose audience has this API. */
  servedResource?: string | undefined;
  /** RFC 8693: whose tokens it may exchange, and for which audiences. */
  exchange: { subjectClientIds: readonly string[]; audiences: readonly string[] };
  /** `fapi2` adds the rules of the FAPI 2.0 Security Profile to the other settings. */
  profile: 'default' | 'fapi2';
  /** Allows plain-HTTP redirect URIs on private IP addresses and names. */
  allowHttpRedirects: boolean;
  rotateRefreshTokens: boolean;
  /** The typ header of its JWT access tokens. */
  accessTokenType: 'at+jwt' | 'jwt';
  /** Whether ID tokens carry the claims of the granted scopes. */
  idTokenClaims: boolean;
  /** The user's claims to put in access tokens and in introspection, by name. */
  accessTokenClaims: readonly string[];
  /** When not empty, only members of these groups may use the client. */
  allowedGroupIds: readonly string[];
  /** Its users need a second factor, whatever the tenant's policy says. */
  requireSecondFactor: boolean;
}

/** The defaults of the settings that the first release does not know. */
export const LATER_CLIENT_DEFAULTS = {
  profile: 'default',
  allowHttpRedirects: false,
  rotateRefreshTokens: true,
  accessTokenType: 'at+jwt',
  idTokenClaims: true,
  accessTokenClaims: [],
  allowedGroupIds: [],
  requireSecondFactor: false,
} satisfies Partial<ClientSettings>;

export interface Client extends ClientSettings {
  id: string;
  /** Tokens from a lower epoch are revoked. A client made anew under an old id has a higher one. */
  epoch: number;
  disabled: boolean;
  /** Who made it. Only a tenant's own clients have a name that users can trust. */
  source: 'tenant' | 'registration' | 'metadata_document';
  /** The current secret and, during an overlap, the one before. For `verifySecret`. */
  secrets: readonly { hash: string; expiresAt?: number | undefined }[];
  /** The HS256 key, when the client signs with that. */
  signingSecret?: Uint8Array | undefined;
  /** Tokens that it signed with HS256 in a lower epoch are revoked. Absent means 0. */
  signingEpoch?: number | undefined;
  /** Its first `epoch`. A lower one was that of a deleted client with its id. Absent means 0. */
  firstEpoch?: number | undefined;
}

/** Whether a client_id is the URL of a metadata document. No recorded client's can be. */
export function isDocumentId(clientId: string): boolean {
  return clientId.startsWith('https://');
}

export function tokenPolicy(tenant: Tenant, client: ClientSettings): TokenPolicy {
  const policy = { ...tenant.tokens, ...client.tokens };
  return client.profile === 'fapi2' ? fapi2Policy(policy) : policy;
}
