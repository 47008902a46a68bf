import { z } from 'zod';
import { clientId, hash, scope, seconds, userId } from './definition.ts';

const apiEpoch = z
  .int()
  .optional()
  .describe('The highest epoch among its APIs, unless that is 0. It is not for a later API.');
const droppedScope = z
  .array(z.string())
  .optional()
  .describe('Scopes that were asked for and left out. A refresh may repeat them.');

const epochs = z
  .object({
    tenant: z.int(),
    client: z.int(),
    user: z.int().optional(),
    consent: z.int().optional(),
    api: apiEpoch,
  })
  .describe('The epochs when it was issued. Raising any of them revokes the credential.');
export type Epochs = z.infer<typeof epochs>;

export const requestEpochs = z
  .object({ tenant: z.int(), client: z.int() })
  .optional()
  .describe('The epochs when it was made. Raising either of them revokes the request.');

const domain = z
  .object({ name: z.string(), epoch: z.int() })
  .optional()
  .describe(
    "The tenant's own domain that is its issuer, with the version at which that was verified. Absent for the URL with the slug.",
  );

const format = z.enum(['jwt', 'opaque']);
const signingEpoch = z
  .int()
  .optional()
  .describe("For HS256, the epoch of the client's signing secret. Absent means 0.");
const thumbprint = z.string().optional().describe('Thumbprint of the DPoP key it is bound to.');
const keyId = z.string().optional().describe('The kid of the tenant key that signed it.');

const acr = z
  .string()
  .optional()
  .describe('The level of the sign-in, as in the acr claim. Absent means basic.');
const amr = z
  .array(z.string())
  .optional()
  .describe('The methods of the sign-in, as in the amr claim. Absent means pwd.');

export const grant = z
  .object({
    id: z.string(),
    clientId,
    userId,
    scope,
    droppedScope,
    limitedScope: z
      .array(z.object({ scope: z.string(), resources: z.array(z.string()) }))
      .optional()
      .describe('Each scope that the user gave only for certain APIs, with those APIs.'),
    resources: z.array(z.string()).describe('The APIs it covers (RFC 8707). May be empty.'),
    claims: z
      .object({ userinfo: z.array(z.string()), idToken: z.array(z.string()) })
      .optional()
      .describe('The standard claims that the claims parameter asked for, by name.'),
    authTime: seconds.describe('When the user signed in, in seconds since 1970.'),
    acr,
    amr,
    sessionId: z.string().optional().describe('The browser session, as in the sid claim.'),
    expiresAt: seconds.describe('No token of the grant outlives this, in seconds since 1970.'),
    epochs,
    domain,
  })
  .describe('One authorization that a user gave to a client.');
export type Grant = z.infer<typeof grant>;

const ancestor = z.object({
  hash,
  clientId,
  clientEpoch: z.int(),
  keyId,
  format: format.optional(),
  signingEpoch,
  domain,
});
export type Ancestor = z.infer<typeof ancestor>;

const delegation = z.object({ userId, clientId, userEpoch: z.int(), consentEpoch: z.int() });
export type Delegation = z.infer<typeof delegation>;

export const accessToken = z.object({
  hash,
  id: z.string().describe('The jti claim.'),
  format,
  clientId,
  userId: userId.optional(),
  grantId: z.string().optional(),
  scope,
  audience: z.array(z.string()),
  issuedAt: seconds,
  expiresAt: seconds,
  authTime: seconds.optional(),
  acr,
  amr,
  keyId,
  signingEpoch,
  thumbprint,
  epochs,
  domain,
  lineage: z
    .array(ancestor)
    .optional()
    .describe('The tokens it was exchanged from, the original first.'),
  userinfoClaims: z
    .array(z.string())
    .optional()
    .describe('The names of claims that UserInfo gives besides those of the scope.'),
  leftOutClaims: z
    .array(z.string())
    .optional()
    .describe('The names of claims that the JWT had no room for, and that UserInfo gives.'),
  delegations: z
    .array(delegation)
    .optional()
    .describe(
      'Each client that exchanged it for a user or with one as actor. Raising an epoch revokes it.',
    ),
  actors: z.array(z.string()).optional().describe('The act claim as a list, the current first.'),
});
export type AccessToken = z.infer<typeof accessToken>;

export const refreshToken = z.object({ hash, issuedAt: seconds, expiresAt: seconds, thumbprint });
export type RefreshToken = z.infer<typeof refreshToken>;

export const code = z.object({
  hash,
  expiresAt: seconds,
  redirectUri: z.string(),
  redirectUriSent: z.boolean().describe('Whether the request named the redirect URI.'),
  challenge: z.string().optional().describe('The PKCE challenge. A plain one is kept as S256.'),
  nonce: z.string().optional(),
  thumbprint,
  fapi2: z.boolean().optional().describe('True if its request was held to the FAPI 2.0 profile.'),
});
export type Code = z.infer<typeof code>;

export const deviceRequest = z.object({
  hash,
  userCodeHash: z.string().describe("A hash of the user code, keyed with the tenant's secret."),
  clientId,
  scope,
  droppedScope,
  resources: z.array(z.string()),
  apiEpoch,
  expiresAt: seconds,
  epochs: requestEpochs,
});
export type DeviceRequest = z.infer<typeof deviceRequest>;

export const spend = z
  .object({
    hash,
    firstSpentAtMs: z.int().describe('When it was first used, in milliseconds since 1970.'),
    expiresAt: seconds.describe('When the spent credential expires, in seconds since 1970.'),
  })
  .describe('The one-time credential that this event used up.');
export type Spend = z.infer<typeof spend>;

export const proof = z.object({
  method: z
    .string()
    .describe('One of password, email, passkey, totp and recovery_code. More may be added.'),
  at: seconds.describe('When it was given, in seconds since 1970.'),
  userVerified: z.boolean().optional().describe('Whether a passkey checked a PIN or a biometric.'),
  synced: z.boolean().optional().describe('Whether a passkey can be copied to other devices.'),
  expiresAt: seconds.optional().describe('When it stops counting, if that is before its session.'),
});
export type Proof = z.infer<typeof proof>;

export const session = z.object({
  id: z.string().describe('The sid claim.'),
  hash,
  userId,
  authTime: seconds,
  proofs: z
    .array(proof)
    .optional()
    .describe('How the user has signed in. Absent means with a password, at authTime.'),
  expiresAt: seconds,
  epochs: z.object({
    tenant: z.int(),
    user: z.int(),
    issuer: z.int().optional().describe('The version at which the issuer had last moved, if ever.'),
  }),
  domain: z.string().optional().describe("The tenant's own domain at which it began, if any."),
  browser: z.string().optional().describe('The browser and system, such as Firefox on Linux.'),
});
export type Session = z.infer<typeof session>;
