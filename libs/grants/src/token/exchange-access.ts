import type { UserAccess } from '@grantlog/accounts';
import type { AccessToken } from '@grantlog/events';
import { tokenPolicy, type Tenant } from '@grantlog/tenancy';
import type { TokenRequest } from '../grant-types/contract.ts';
import { Refusal } from '../refusal.ts';
import { assertWithin, fitToApis, lessStandardExtras, LIST_SCOPES, type Access } from './access.ts';
import type { ActiveToken } from './active-token.ts';
import { userRefusal } from './admission.ts';
import { apisOf, resourcesNamed } from './resources.ts';
import { mayHave, openAudience } from './restricted-scopes.ts';

/** A restricted scope that the user's token lacks is dropped, as it is from an authorization. */
function scopeOfUser(
  { issuer, client }: TokenRequest,
  asked: string[],
  allowed: string[],
): string[] {
  const isWithheld = (name: string): boolean =>
    !allowed.includes(name) &&
    client.scopes.includes(name) &&
    issuer.tenant.restrictedScopes.includes(name);
  const scope = lessStandardExtras(asked, allowed).filter((name) => !isWithheld(name));
  if (scope.length === 0 && asked.some(isWithheld)) throw userRefusal('invalid_scope', 'no_role');
  return scope;
}

function scopeFor(request: TokenRequest, subject: ActiveToken): string[] {
  const { client, parameters } = request;
  const allowed = subject.scope.filter((name) => client.scopes.includes(name));
  const asked = parameters.scope() ?? allowed;
  const scope = subject.userId === undefined ? asked : scopeOfUser(request, asked, allowed);
  assertWithin(scope, allowed, "among both the subject_token's and the client's");
  if (scope.length === 0 && (subject.scope.length > 0 || subject.isNarrowed)) {
    throw new Refusal('invalid_scope', "The client may have none of the subject_token's scopes");
  }
  return scope;
}

/**
 * The new token has the issuer that was called. If the subject_token's audience is its own issuer,
 * by default and not by a setting, that moves along.
 */
function audienceOf({ issuer, client }: TokenRequest, subject: AccessToken): string[] {
  const { tenant, url } = issuer;
  const own = issuer.urlAt(subject.domain?.name);
  const isSet =
    tokenPolicy(tenant, client).audience.includes(own) || apisOf(tenant, [own]).length > 0;
  return isSet ? subject.audience : subject.audience.map((name) => (name === own ? url : name));
}

/** A client's own token vouches for its audiences, but not for a deleted API. */
function heldAudiences(request: TokenRequest, subject: AccessToken): string[] {
  const { issuer, client } = request;
  if (subject.clientId !== client.id) return [];
  const { tenant, url } = issuer;
  const apis = apisOf(tenant, subject.audience).map(({ resource }) => resource);
  const current = [url, ...apis, ...tokenPolicy(tenant, client).audience];
  return audienceOf(request, subject).filter((name) => current.includes(name));
}

function audiencesFor(request: TokenRequest, subject: AccessToken, named: string[]): string[] {
  const { client } = request;
  const permitted = [...client.exchange.audiences, ...heldAudiences(request, subject)];
  const wanted = named.length > 0 ? named : audienceOf(request, subject);
  const audiences = wanted.filter((name) => permitted.includes(name));
  const mayDrop = named.length === 0 && subject.clientId === client.id;
  if (mayDrop ? audiences.length > 0 : audiences.length === wanted.length) return audiences;
  throw new Refusal(
    'invalid_target',
    "Name an audience or resource in the client's exchange policy",
  );
}

function fitToAudiences(tenant: Tenant, { scope, resources }: Access, kept: string[]): Access {
  const apis = apisOf(tenant, resources);
  const others = resources.filter((name) => !apis.some(({ resource }) => resource === name));
  // An audience that is not one of the tenant's APIs could understand any scope.
  const fitted = fitToApis(apis, scope, others.length > 0 ? scope : kept);
  const left = [...fitted.resources, ...others];
  return { scope: fitted.scope, resources: resources.filter((name) => left.includes(name)) };
}

/** RFC 8693 §2.1. As under a grant, an API that the request does not name can drop out. */
export function exchangedAccess(request: TokenRequest, subject: ActiveToken): Access {
  const { issuer, parameters } = request;
  const indicated = resourcesNamed(issuer.tenant, parameters.all('resource'));
  const named = [...new Set([...indicated, ...parameters.all('audience')])];
  const audiences = audiencesFor(request, subject, named);
  const scope = scopeFor(request, subject);

  // The lists are for APIs to read, so they pass to any.
  const kept = subject.userId === undefined ? [] : LIST_SCOPES;
  const access = fitToAudiences(issuer.tenant, { scope, resources: audiences }, kept);
  if (access.resources.length === 0 || access.resources.length < named.length) {
    throw new Refusal('invalid_target', "The scope has none of the resource's scopes");
  }
  return access;
}

/** What a user's roles leave of an exchange. They are checked anew, for the new audience. */
export function exchangedByUser(
  tenant: Tenant,
  access: Access,
  user: UserAccess | undefined,
): Access {
  const may = mayHave(tenant, user);
  if (access.scope.every((name) => may(name, []))) return access;
  const resources = openAudience(tenant, access.scope, access.resources, may);
  const scope = access.scope.filter((name) => may(name, resources));
  const left = fitToAudiences(tenant, { scope, resources }, LIST_SCOPES);
  if (left.scope.length > 0 && left.resources.length > 0) return left;
  throw userRefusal('invalid_scope', 'no_role');
}
