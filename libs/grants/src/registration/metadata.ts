import { z } from 'zod';
import { InputError, isRecord, parseInput } from '@grantlog/input';
import {
  DEVICE_CODE,
  parseClientSettings,
  refuseClientMistakes,
  usesSecret,
} from '@grantlog/tenancy';
import type { ClientSettings, GrantType, LifetimeLimits } from '@grantlog/tenancy';
import { Refusal } from '../refusal.ts';
import type { Standing } from './history.ts';
import { yieldToTenant, type PermittedMetadata } from './replacement.ts';

const authMethod = z.enum(['none', 'client_secret_basic', 'client_secret_post', 'private_key_jwt']);
export type AuthMethod = z.infer<typeof authMethod>;

/** The grants in which a user signs in here and is asked. */
export const USER_GRANTS: readonly GrantType[] = [
  'authorization_code',
  'refresh_token',
  DEVICE_CODE,
];

/** The settings that RFC 7591 metadata sets as it stands, and its name for each. */
const WIRE_NAMES = {
  name: 'client_name',
  grantTypes: 'grant_types',
  redirectUris: 'redirect_uris',
  postLogoutRedirectUris: 'post_logout_redirect_uris',
  backchannelLogoutUri: 'backchannel_logout_uri',
  jwks: 'jwks',
  jwksUri: 'jwks_uri',
  requirePushedRequests: 'require_pushed_authorization_requests',
  requireDpop: 'dpop_bound_access_tokens',
} as const;

const FIELD_NAMES = new Map<string, string>([
  ...Object.entries(WIRE_NAMES),
  ['type', 'token_endpoint_auth_method'],
  ['tokens', 'id_token_signed_response_alg'],
]);

const names = z.array(z.string().max(200)).max(20);
// Older native apps list it beside their redirect URIs, to have the code shown to the user.
const OUT_OF_BAND = /^urn:ietf:wg:oauth:2\.0:oob(?::auto)?$/;

// RFC 7591 §2: fields that are not understood are ignored.
const metadata = z.looseObject({
  token_endpoint_auth_method: authMethod.default('client_secret_basic'),
  grant_types: names.default(['authorization_code']),
  response_types: names.default([]),
  scope: z.string().max(20_000).optional(),
  id_token_signed_response_alg: z.enum(['RS256', 'ES256', 'PS256', 'EdDSA']).optional(),
  subject_type: z.enum(['public']).optional(),
});

export interface Registered {
  settings: ClientSettings;
  authMethod: AuthMethod;
}

type Metadata = z.infer<typeof metadata>;

// RFC 7591 §3.2.1 lets the server register less than was asked for, and say so. A client sends one
// list to every server, so what this one does not offer is dropped, and refused only if it is all.
function offeredGrants(fields: Metadata, permitted: PermittedMetadata): GrantType[] {
  const { grant_types: asked, response_types: responseTypes } = fields;
  const offered = asked.flatMap((name) => permitted.grantTypes.find((one) => one === name) ?? []);
  if (offered.length === 0) {
    const problem = `has none that this client may have: ${permitted.grantTypes.join(', ')}`;
    throw new InputError('grant_types', problem);
  }
  const takesCodes = responseTypes.length === 0 || responseTypes.includes('code');
  if (takesCodes || !offered.includes('authorization_code')) return offered;
  throw new InputError('response_types', 'must have code, which is the only one on offer');
}

function offeredRedirects(asked: unknown): unknown {
  if (!Array.isArray(asked)) return asked ?? null;
  const offered = asked.filter((uri) => typeof uri !== 'string' || !OUT_OF_BAND.test(uri));
  return offered.length > 0 ? offered : asked;
}

/** The method that a client named, unless its tenant has since given it keys or taken them away. */
export function authMethodOf(settings: ClientSettings, named: AuthMethod): AuthMethod {
  if (settings.type === 'public') return 'none';
  if (!usesSecret(settings)) return 'private_key_jwt';
  return named === 'client_secret_post' ? named : 'client_secret_basic';
}

function readMetadata(
  body: unknown,
  permitted: PermittedMetadata,
  limits: LifetimeLimits,
  standing: Standing | undefined,
): Registered {
  if (!isRecord(body)) throw new InputError('', 'must be a JSON object');
  // Clients send null or an empty string for what they have not set.
  const sent = Object.entries(body).filter(([, value]) => value !== null && value !== '');
  const fields = parseInput(metadata, Object.fromEntries(sent));
  const method = fields.token_endpoint_auth_method;
  const grantTypes = offeredGrants(fields, permitted);
  const byKey = method === 'private_key_jwt';
  if (byKey && !fields.jwks && !fields.jwks_uri) {
    throw new InputError('jwks', 'or jwks_uri is required for private_key_jwt');
  }
  const asked = fields.scope?.split(' ');
  const patch = {
    ...Object.fromEntries(
      Object.entries(WIRE_NAMES).map(([name, wire]) => [name, fields[wire] ?? null]),
    ),
    ...(!byKey && { jwks: null, jwksUri: null }),
    name: fields.client_name ?? 'Unnamed application',
    type: method === 'none' ? 'public' : 'confidential',
    grantTypes,
    redirectUris: offeredRedirects(fields.redirect_uris),
    scopes: permitted.scopes.filter((name) => asked?.includes(name) ?? true),
    tokens: { idTokenAlgorithm: fields.id_token_signed_response_alg ?? null },
  };
  const settings = standing
    ? parseClientSettings(standing.settings, yieldToTenant(standing, patch), limits)
    : parseClientSettings({}, patch, limits);
  return { settings, authMethod: authMethodOf(settings, method) };
}

/** An `InputError` about a client's settings, in the words of RFC 7591 §3.2.2. */
function metadataRefusal({ field, problem }: InputError): Refusal {
  const [head = '', ...rest] = field.split('.');
  const name = FIELD_NAMES.get(head) ?? head;
  const code = name === 'redirect_uris' ? 'invalid_redirect_uri' : 'invalid_client_metadata';
  return new Refusal(code, `${[name || 'The metadata', ...rest].join('.')} ${problem}`);
}

function inWireWords<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? metadataRefusal(error) : error;
  }
}

/** Reads metadata that is not stored, where one entry that can never work does no harm. */
export function parseDocumentMetadata(
  body: unknown,
  permitted: PermittedMetadata,
  limits: LifetimeLimits,
): ClientSettings {
  return inWireWords(() => readMetadata(body, permitted, limits, undefined).settings);
}

/** Reads RFC 7591 metadata. A client keeps the settings that metadata cannot express. */
export function parseClientMetadata(
  body: unknown,
  permitted: PermittedMetadata,
  limits: LifetimeLimits,
  standing?: Standing,
): Registered {
  return inWireWords(() => {
    const registered = readMetadata(body, permitted, limits, standing);
    refuseClientMistakes(standing?.settings, registered.settings);
    return registered;
  });
}

/** What was registered, with unset fields left out (RFC 7591 §3.2.1). */
export function clientMetadataOf({ settings, authMethod }: Registered): Record<string, unknown> {
  const values = new Map<string, unknown>(Object.entries(settings));
  const fields: [string, unknown][] = [
    ...Object.entries(WIRE_NAMES).map(([name, wire]): [string, unknown] => [
      wire,
      values.get(name),
    ]),
    ['scope', settings.scopes.join(' ')],
    ['id_token_signed_response_alg', settings.tokens.idTokenAlgorithm],
  ];
  return {
    ...Object.fromEntries(fields.filter(([, value]) => (Array.isArray(value) ? value[0] : value))),
    // Left out, these two would be read as their defaults, and stock clients need the first.
    redirect_uris: settings.redirectUris,
    response_types: settings.grantTypes.includes('authorization_code') ? ['code'] : [],
    token_endpoint_auth_method: authMethod,
  };
}
