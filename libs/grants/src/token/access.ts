import type { Grant } from '@grantlog/events';
import type { Api, Client, Tenant } from '@grantlog/tenancy';
import type { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';
import { apisOf, requestedResources } from './resources.ts';
import { assertRoomFor } from './token-size.ts';

// A grant is repeated in the event of each refresh, so it keeps few names that mean nothing here.
const MAX_UNKNOWN_KEPT = 10;

/** Each releases the claim of its name, a list (RFC 9068 §2.2.3.1). An API may define one too. */
export const LIST_SCOPES = ['groups', 'roles'];

/** The scopes of OpenID Connect (Core §5.4, §11). */
export const OPENID_SCOPES = ['openid', 'profile', 'email', 'address', 'phone', 'offline_access'];

/** These belong to the issuer, so a user's token needs no API that defines them. */
export const IDENTITY_SCOPES = [...OPENID_SCOPES, ...LIST_SCOPES];

/** What a grant or a token is good for. */
export interface Access {
  scope: string[];
  /** The tenant's APIs, as the tenant spells them. Empty means the client's usual audience. */
  resources: string[];
  /** Every API has dropped out, so the audience is the issuer and not the client's usual one. */
  issuerOnly?: boolean | undefined;
  /** What a new authorization asked for and did not get. Its refreshes may ask for it again. */
  droppedScope?: string[] | undefined;
  /** Of a new authorization, the scopes that its user could give only for some APIs. */
  limitedScope?: Grant['limitedScope'];
}

/**
 * The APIs that a scope is good for, and the part of the scope that they understand or that is
 * `kept` (RFC 8707 §2.2). Holding one of an API's scopes is what entitles a client to the API.
 */
export function fitToApis(
  apis: readonly Api[],
  scope: readonly string[],
  kept: readonly string[],
): Access {
  const open = apis.filter(
    ({ scopes }) => scopes.length === 0 || scope.some((name) => scopes.includes(name)),
  );
  const meant = (name: string): boolean =>
    kept.includes(name) || open.some(({ scopes }) => scopes.includes(name));
  return { scope: scope.filter(meant), resources: open.map(({ resource }) => resource) };
}

/** Like `fitToApis`, for APIs that the request names itself. None of those may drop out. */
export function fitToNamedApis(tenant: Tenant, access: Access, kept: readonly string[]): Access {
  if (access.resources.length === 0) return access;
  const fitted = fitToApis(apisOf(tenant, access.resources), access.scope, kept);
  if (fitted.resources.length === access.resources.length) return fitted;
  throw new Refusal('invalid_target', "The scope has none of the resource's scopes");
}

export function assertWithin(scope: string[], allowed: readonly string[], limit: string): void {
  const extra = scope.find((name) => !allowed.includes(name));
  if (extra !== undefined) throw new Refusal('invalid_scope', `The scope ${extra} is not ${limit}`);
}

/** Agents add standard scopes by themselves, so one that cannot be had is no reason to refuse. */
export function lessStandardExtras(scope: readonly string[], allowed: readonly string[]): string[] {
  return scope.filter((name) => allowed.includes(name) || !IDENTITY_SCOPES.includes(name));
}

function droppedFrom(asked: string[], { scope }: Access, client: Client): string[] | undefined {
  const dropped = asked.filter((name) => !scope.includes(name) && !IDENTITY_SCOPES.includes(name));
  if (dropped.length === 0) return undefined;
  const unknown = dropped.filter((name) => !client.scopes.includes(name));
  return dropped.filter((name) => unknown.indexOf(name) < MAX_UNKNOWN_KEPT);
}

function scopeForUser(client: Client, asked: string[]): string[] {
  // Core §3.1.2.1 ignores what RFC 6749 §4.1.2.1 refuses.
  return asked.includes('openid') && client.scopes.includes('openid')
    ? asked.filter((name) => client.scopes.includes(name))
    : lessStandardExtras(asked, client.scopes);
}

/** The scope and resources of a new authorization, on behalf of a user or of the client itself. */
export function requestedAccess(
  tenant: Tenant,
  client: Client,
  parameters: Parameters,
  owner: 'user' | 'client',
): Access {
  const asked = parameters.scope();
  const scope = asked && owner === 'user' ? scopeForUser(client, asked) : asked;
  if (scope) assertWithin(scope, client.scopes, 'allowed for this client');
  const resources = requestedResources(tenant, parameters);
  const wanted = { scope: scope ?? [...client.scopes], resources };
  if (owner === 'client') return fitToNamedApis(tenant, wanted, []);

  const access = fitToNamedApis(tenant, wanted, IDENTITY_SCOPES);
  // A token request can pick one API of several, so it is enough that each fits on its own.
  const apart = apisOf(tenant, resources).map((api) =>
    fitToApis([api], access.scope, IDENTITY_SCOPES),
  );
  for (const part of apart.length > 0 ? apart : [access]) assertRoomFor(tenant, client, part);
  return { ...access, droppedScope: asked && droppedFrom(asked, access, client) };
}
