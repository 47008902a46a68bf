import type { KeyAlgorithm, SigningKey } from '@grantlog/keys';
import type { MailRoute } from './mail-route.ts';
import type { Branding } from './branding.ts';
import type { SignInPolicy } from './sign-in-policy.ts';

export type AccessTokenFormat = 'jwt' | 'opaque';
/** HS256 signs under a secret of the client's own. */
export type SigningAlgorithm = KeyAlgorithm | 'HS256';

/** A tenant has a value for each. A client may override any. */
export interface TokenPolicy {
  accessTokenFormat: AccessTokenFormat;
  accessTokenAlgorithm: SigningAlgorithm;
  idTokenAlgorithm: SigningAlgorithm;
  /** Empty means the issuer itself. */
  audience: readonly string[];
  accessTokenSeconds: number;
  idTokenSeconds: number;
  codeSeconds: number;
  refreshIdleSeconds: number;
  refreshAbsoluteSeconds: number;
  refreshGraceSeconds: number;
}

/** A protected resource (RFC 8707). */
export interface Api {
  resource: string;
  name: string;
  scopes: readonly string[];
  accessTokenFormat?: AccessTokenFormat | undefined;
  accessTokenSeconds?: number | undefined;
}

export interface ServedApi extends Api {
  /** An API that is defined again after a deletion has a higher one than any API before it. */
  epoch: number;
}

export interface SelfRegistration {
  /** RFC 7591: closed, by initial access token, or open to anyone up to `maxClients`. */
  mode: 'off' | 'token' | 'open';
  maxClients: number;
  /** What a client that registered itself may ask for. */
  scopes: readonly string[];
  /** Whether a client_id may be the URL of a client ID metadata document. */
  metadataDocuments: boolean;
  /** How long a client that registered with no token may wait for its first user. 0 is for ever. */
  unusedClientSeconds: number;
}

/** A tenant's secret after its rotation. It may be stolen, so nothing is trusted because of it. */
export interface PreviousSecret {
  secret: Uint8Array;
  /** When all that was derived from it has expired or been used, in seconds since 1970. */
  expiresAt: number;
}

/** A domain that a tenant has verified. */
export interface OwnDomain {
  name: string;
  /** The tenant's version at its verification, which tells it from a removed one of its name. */
  epoch: number;
}

/** What the OAuth endpoints know of a tenant, as of one configuration version. */
export interface Tenant {
  id: string;
  slug: string;
  name: string;
  /** Rises with every change to the tenant, its clients, its signing keys or its APIs. */
  version: number;
  /** Tokens and sessions from a lower epoch are revoked. */
  epoch: number;
  /** The epoch of every client that is a metadata document, and so has no record of its own. */
  documentEpoch: number;
  /** The version of the last change to a role or a group. A user loaded at a lower one is stale. */
  accessVersion: number;
  suspended: boolean;
  /** The endpoints answer at each of these, and at the URL with the slug. */
  domains: readonly OwnDomain[];
  /** The one of them at which users sign in. With none, they do so at the URL with the slug. */
  issuerDomain: string | undefined;
  /** The version at which the issuer last moved. A session from before then signs no one in. */
  issuerEpoch: number;
  branding: Branding;
  /** What the consent page says of each scope. */
  scopes: readonly { name: string; description: string }[];
  /** A user's token gets these only through a role. */
  restrictedScopes: readonly string[];
  apis: readonly ServedApi[];
  tokens: TokenPolicy;
  sessionSeconds: number;
  deviceCodeSeconds: number;
  /** How much of a caller's IP address goes into events. */
  addressLogging: 'full' | 'truncated' | 'off';
  registration: SelfRegistration;
  signIn: SignInPolicy;
  /** Absent when the tenant has no way to send mail. */
  mailRoute?: MailRoute | undefined;
  /** On each replica. */
  oauthRequestsPerSecond: number;
  /** The JWKS: next, active and retired keys. A revoked key is not here. */
  keys: readonly SigningKey[];
  /** 32 random bytes, from which refresh token successors and page secrets are derived. */
  secret: Uint8Array;
  /** Random, and never replaced. `storedUserId` derives ids under it. */
  subSalt: Uint8Array;
  /** The latest first. Read them with `previousSecretsOf`. */
  previousSecrets: readonly PreviousSecret[];
}

/** Everything about a tenant that the tenant itself sets. */
export interface TenantSettings extends Pick<
  Tenant,
  | 'name'
  | 'branding'
  | 'scopes'
  | 'restrictedScopes'
  | 'tokens'
  | 'sessionSeconds'
  | 'deviceCodeSeconds'
  | 'addressLogging'
  | 'registration'
  | 'signIn'
> {
  /** How long a key signs before it gets a successor. 0 turns the schedule off. */
  keyRotationDays: number;
}

/** What the operator allows a tenant. Rates are per replica. */
export interface Quotas {
  maxClients: number;
  maxUsers: number;
  maxApis: number;
  maxApiKeys: number;
  oauthRequestsPerSecond: number;
  apiRequestsPerSecond: number;
}
