import type { AccessToken } from '@grantlog/events';
import { tokenPolicy } from '@grantlog/tenancy';
import type { TokenRequest } from '../grant-types/contract.ts';
import { Refusal } from '../refusal.ts';
import { assertWithin, fitToApis, lessStandardExtras, type Access } from './access.ts';
import { apisOf, resourcesNamed } from './resources.ts';

function scopeFor({ client, parameters }: TokenRequest, subject: AccessToken): string[] {
  const allowed = subject.scope.filter((name) => client.scopes.includes(name));
  const asked = parameters.scope() ?? allowed;
  const scope = subject.userId === undefined ? asked : lessStandardExtras(asked, allowed);
  assertWithin(scope, allowed, "among both the subject_token's and the client's");
  if (scope.length === 0 && subject.scope.length > 0) {
    throw new Refusal('invalid_scope', "The client may have none of the subject_token's scopes");
  }
  return scope;
}

/** A client's own token vouches for its audiences, but not for a deleted API. */
function heldAudiences({ issuer, client }: TokenRequest, subject: AccessToken): string[] {
  if (subject.clientId !== client.id) return [];
  const { tenant, url } = issuer;
  const apis = apisOf(tenant, subject.audience).map(({ resource }) => resource);
  const current = [url, ...apis, ...tokenPolicy(tenant, client).audience];
  return subject.audience.filter((name) => current.includes(name));
}

function audiencesFor(request: TokenRequest, subject: AccessToken, named: string[]): string[] {
  const { client } = request;
  const permitted = [...client.exchange.audiences, ...heldAudiences(request, subject)];
  const wanted = named.length > 0 ? named : subject.audience;
  const audiences = wanted.filter((name) => permitted.includes(name));
  const mayDrop = named.length === 0 && subject.clientId === client.id;
  if (mayDrop ? audiences.length > 0 : audiences.length === wanted.length) return audiences;
  throw new Refusal(
    'invalid_target',
    "Name an audience or resource in the client's exchange policy",
  );
}

/** RFC 8693 §2.1. As under a grant, an API that the request does not name can drop out. */
export function exchangedAccess(request: TokenRequest, subject: AccessToken): Access {
  const { issuer, parameters } = request;
  const indicated = resourcesNamed(issuer.tenant, parameters.all('resource'));
  const named = [...new Set([...indicated, ...parameters.all('audience')])];
  const audiences = audiencesFor(request, subject, named);
  const scope = scopeFor(request, subject);

  const apis = apisOf(issuer.tenant, audiences);
  const others = audiences.filter((name) => !apis.some(({ resource }) => resource === name));
  // An audience that is not one of the tenant's APIs could understand any scope.
  const fitted = fitToApis(apis, scope, others.length > 0 ? scope : []);
  const left = [...fitted.resources, ...others];
  if (left.length === 0 || left.length < named.length) {
    throw new Refusal('invalid_target', "The scope has none of the resource's scopes");
  }
  return { scope: fitted.scope, resources: audiences.filter((name) => left.includes(name)) };
}
