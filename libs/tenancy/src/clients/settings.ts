import { z } from 'zod';
import {
  displayName,
  line,
  secretText,
  setOf,
  whole,
  InputError,
  parseFields,
  parseInput,
  patched,
} from '@grantlog/input';
import { DAY_SECONDS } from '@grantlog/runtime';
import { GRANT_TYPES, LATER_CLIENT_DEFAULTS as LATER, TOKEN_EXCHANGE } from './client.ts';
import type { ClientSettings } from './client.ts';
import { checkFapi2 } from './fapi2.ts';
import { clientKeys } from './jwks.ts';
import { refuseNew, secretMistake } from '../mistakes.ts';
import { scopeName } from '../scopes.ts';
import {
  perLimits,
  policyOverrides,
  usesSigningSecret,
  type LifetimeLimits,
} from '../token-policy.ts';
import {
  browserOrigin,
  needsHttpRedirects,
  outboundUrl,
  redirectUri,
  resourceUri,
} from '../uris.ts';

const off = z.boolean().default(false);

const settingsSchema = perLimits((limits) =>
  z.strictObject({
    name: displayName,
    type: z.enum(['confidential', 'public']).default('confidential'),
    grantTypes: setOf(z.enum(GRANT_TYPES), 20),
    redirectUris: setOf(redirectUri, 50).default([]),
    postLogoutRedirectUris: setOf(redirectUri, 50).default([]),
    backchannelLogoutUri: outboundUrl.optional(),
    allowedOrigins: setOf(browserOrigin, 50).default([]),
    scopes: setOf(scopeName, 100).default([]),
    tokens: policyOverrides(limits).prefault({}),
    firstParty: off,
    requirePkce: off,
    allowPlainPkce: off,
    requirePushedRequests: off,
    requireDpop: off,
    requireDpopNonce: off,
    jwks: clientKeys.optional(),
    jwksUri: outboundUrl.optional(),
    resourceServer: off,
    servedResource: resourceUri.optional(),
    exchange: z
      .strictObject({
        subjectClientIds: setOf(line(500), 100).default([]),
        audiences: setOf(line(500), 100).default([]),
      })
      .prefault({}),
    profile: z.enum(['default', 'fapi2']).default(LATER.profile),
    allowHttpRedirects: z.boolean().default(LATER.allowHttpRedirects),
    requireSecondFactor: z.boolean().default(LATER.requireSecondFactor),
    rotateRefreshTokens: z.boolean().default(LATER.rotateRefreshTokens),
    accessTokenType: z.enum(['at+jwt', 'jwt']).default(LATER.accessTokenType),
    idTokenClaims: z.boolean().default(LATER.idTokenClaims),
    accessTokenClaims: setOf(line(200), 20).default(LATER.accessTokenClaims),
    allowedGroupIds: setOf(line(200), 100).default(LATER.allowedGroupIds),
  }),
);

/** Whether the client authenticates with a secret. */
export function usesSecret({ type, jwks, jwksUri }: ClientSettings): boolean {
  return type === 'confidential' && !jwks && !jwksUri;
}

function checkPublicClient(client: ClientSettings): void {
  // RFC 6749 §4.4. An exchange trusts the client's identity just as much.
  for (const grant of ['client_credentials', TOKEN_EXCHANGE] as const) {
    if (!client.grantTypes.includes(grant)) continue;
    throw new InputError('grantTypes', `cannot have ${grant} for a public client`);
  }
  for (const field of ['resourceServer', 'jwks', 'jwksUri'] as const) {
    if (client[field]) throw new InputError(field, 'needs a confidential client');
  }
  // RFC 9700 §4.14.2
  if (!client.rotateRefreshTokens && !client.requireDpop) {
    throw new InputError(
      'rotateRefreshTokens',
      'can be false only with a confidential client or requireDpop',
    );
  }
  if (usesSigningSecret(client.tokens)) {
    throw new InputError('tokens', 'cannot use HS256 for a public client, which keeps no secret');
  }
}

function checkPlainHttp(before: Partial<ClientSettings>, client: ClientSettings): void {
  if (client.allowHttpRedirects) return;
  for (const field of ['redirectUris', 'postLogoutRedirectUris', 'allowedOrigins'] as const) {
    const uri = client[field].find(needsHttpRedirects);
    if (uri === undefined) continue;
    if (before[field]?.includes(uri)) {
      throw new InputError('allowHttpRedirects', `cannot be turned off while ${field} has ${uri}`);
    }
    const problem = 'must use https, unless the tenant gives the client allowHttpRedirects';
    throw new InputError(`${field}.${client[field].indexOf(uri)}`, problem);
  }
}

function checkCombination(client: ClientSettings): void {
  const implicit = client.grantTypes.includes('implicit');
  const redirects = implicit || client.grantTypes.includes('authorization_code');
  if (client.type === 'public') checkPublicClient(client);
  if (redirects && client.redirectUris.length === 0) {
    throw new InputError('redirectUris', 'must not be empty for the code and implicit grants');
  }
  // RFC 7591 §2.
  if (client.jwks && client.jwksUri) throw new InputError('jwksUri', 'cannot be set with jwks');
  if (client.servedResource && !client.resourceServer) {
    throw new InputError('servedResource', 'needs resourceServer');
  }
  if (client.requireDpop && implicit) {
    throw new InputError('requireDpop', 'cannot be met by the implicit grant');
  }
}

/** Refresh tokens issued to a confidential client would otherwise work with no secret. */
export function checkClientType(before: Partial<ClientSettings>, after: ClientSettings): void {
  if (before.type === undefined || before.type === after.type) return;
  throw new InputError('type', `cannot be changed from ${before.type}: make a new client`);
}

/** The settings after a change. See `patched` for what absent and null fields mean. */
export function parseClientSettings(
  current: Partial<ClientSettings>,
  patch: unknown,
  limits: LifetimeLimits,
): ClientSettings {
  const input = patched(current, patch, ['tokens', 'exchange']);
  const settings = parseInput(settingsSchema(limits), input);
  checkClientType(current, settings);
  if (settings.profile === 'fapi2') checkFapi2(settings);
  checkPlainHttp(current, settings);
  checkCombination(settings);
  return settings;
}

// RFC 6749 App. A.1, less the space.
export const clientId = z
  .string()
  .regex(/^[\x21-\x7e]{1,200}$/, 'must be 1 to 200 printable ASCII characters with no space')
  .refine((id) => !/^https?:\/\//i.test(id), 'must not be a URL, which names a metadata document');

const imported = z.looseObject({
  id: clientId.optional(),
  secret: secretText(8).optional(),
  // RFC 7518 §3.2.
  signingSecret: secretText(32).optional(),
});

export interface NewClient {
  settings: ClientSettings;
  /** These three come with a client from another server. Each is generated when it is absent. */
  id?: string | undefined;
  secret?: string | undefined;
  signingSecret?: string | undefined;
}

export function parseNewClient(input: unknown, limits: LifetimeLimits): NewClient {
  const { id, secret, signingSecret, ...rest } = parseFields(imported, input);
  const settings = parseClientSettings({}, rest, limits);
  if (secret !== undefined && !usesSecret(settings)) {
    throw new InputError('secret', 'is only for a confidential client with no jwks or jwksUri');
  }
  if (signingSecret !== undefined && !usesSigningSecret(settings.tokens)) {
    throw new InputError(
      'signingSecret',
      'is only for a client whose tokens are signed with HS256',
    );
  }
  refuseNew('secret', secretMistake, undefined, secret);
  refuseNew('signingSecret', secretMistake, undefined, signingSecret);
  return { settings, id, secret, signingSecret };
}

const rotation = z.strictObject({ overlapSeconds: whole(0, 90 * DAY_SECONDS).default(0) });

export function parseSecretRotation(input: unknown): { overlapSeconds: number } {
  return parseFields(rotation, input);
}
