import { OPENID_SCOPES, within } from './model.ts';
import { mayHave, mayUse, scopeNow } from './roles.ts';

// What the manual says that a request gets: `{ scope, apis }`, or `{ error }`.

const isWithin = (names, allowed) => names.every((name) => allowed.includes(name));
const defines = (name, api) => api.scopes.includes(name);

/** Keeps the APIs that get a scope or need none, and the scopes that one of those gets. */
function over(apis, scope, kept, gets = defines) {
  const served = apis.filter(
    (api) => api.scopes.length === 0 || scope.some((name) => gets(name, api)),
  );
  const isUsed = (name) => kept.includes(name) || served.some((api) => gets(name, api));
  return { scope: scope.filter(isUsed), apis: served };
}

const unlessEmpty = (access) => (access.scope.length + access.apis.length > 0 ? access : undefined);

/** Every API that a request names must exist, and get a scope. */
function forNamedApis(model, scope, resources, kept) {
  if (resources.length === 0) return { scope, apis: [] };
  const apis = resources.flatMap((resource) => model.apis.get(resource) ?? []);
  const access = over(apis, scope, kept);
  return access.apis.length === resources.length ? access : { error: 'invalid_target' };
}

export function forClient(model, client, { scope, resources }) {
  if (!isWithin(scope, client.scopes)) return { error: 'invalid_scope' };
  return forNamedApis(model, scope, resources, []);
}

/** What a request on behalf of a user comes to, before anyone has signed in. */
export function forUser(model, client, { scope, resources }) {
  const allowed = within(scope, client.scopes);
  const droppable = allowed.includes('openid') ? scope : OPENID_SCOPES;
  if (!isWithin(scope, [...allowed, ...droppable])) return { error: 'invalid_scope' };
  return { ...forNamedApis(model, allowed, resources, OPENID_SCOPES), asked: scope };
}

/** The part of `wanted` that is left of a grant or a device's request, if any is. */
export function leftOf(model, grant, wanted = grant.scope) {
  const { client, user, apis, given } = grant;
  const scope = within(within(wanted, grant.scope), client.scopes);
  if (apis.length === 0) {
    const permitted = scope.filter((name) => mayHave(model, user, name));
    const access = grant.issuerOnly
      ? over([], permitted, OPENID_SCOPES)
      : { scope: permitted, apis };
    return wanted.length === 0 ? access : unlessEmpty({ ...access, issuerOnly: grant.issuerOnly });
  }
  const gets = (name, api) =>
    defines(name, api) &&
    mayHave(model, user, name, api) &&
    (!given || given.get(api).includes(name));
  const access = over(
    apis.filter((api) => model.stillDefines(api)),
    scope,
    OPENID_SCOPES,
    gets,
  );
  return unlessEmpty({ ...access, gets, issuerOnly: access.apis.length === 0 });
}

/** What a user who has signed in can give of a request, with the scopes that each API gets. */
export function givenBy(model, user, client, request) {
  if (!mayUse(model, user, client)) return { error: 'not in the group' };
  const left = leftOf(model, { ...request, client, user });
  if (!left) return { error: 'no role' };
  const { scope, apis, gets, issuerOnly } = left;
  const given = new Map(apis.map((api) => [api, scope.filter((name) => gets(name, api))]));
  return { scope, apis, given, issuerOnly, asked: request.asked };
}

/** Each API reads all of a token's scope, so it has none that one of them must not get. */
function inOneToken({ scope, apis, gets }) {
  if (apis.length < 2) return { scope, apis };
  const shared = scope.filter((name) =>
    apis.every((api) => !defines(name, api) || gets(name, api)),
  );
  return unlessEmpty(over(apis, shared, OPENID_SCOPES, gets)) ?? over([apis[0]], scope, [], gets);
}

/** A token under a grant, for all of it or for the part that a refresh asks for. */
export function underGrant(model, grant, { scope, resource } = {}) {
  const { client, user } = grant;
  if (grant.revoked || !mayUse(model, user, client)) return { error: 'invalid_grant' };
  const harmless = [...grant.asked, ...OPENID_SCOPES];
  if (!isWithin(within(scope ?? [], client.scopes), harmless)) return { error: 'invalid_scope' };
  if (!leftOf(model, grant)) return { error: 'invalid_grant' };

  const left = leftOf(model, grant, scope);
  if (!left) return { error: 'invalid_scope' };
  if (!resource) return inOneToken(left);
  const api = left.apis.find((one) => one.resource === resource);
  return api ? over([api], left.scope, OPENID_SCOPES, left.gets) : { error: 'invalid_target' };
}

export function byRefresh(model, grant, asked) {
  return grant.client.refreshes
    ? underGrant(model, grant, asked)
    : { error: 'unauthorized_client' };
}

export function byExchange(model, client, original, { scope, resource }) {
  const { user } = original;
  const held = scopeNow(model, original);
  if (!held) return { error: 'invalid_request' };
  if (client.requiresFactor && original.level?.acr === 'basic') return { error: 'invalid_request' };
  if (!model.apis.has(resource)) return { error: 'invalid_target' };
  const allowed = within(held, client.scopes);
  const droppable = user ? [...OPENID_SCOPES, ...within(model.restricted, client.scopes)] : [];
  const wanted = within(scope ?? allowed, allowed);
  const isEmptied = wanted.length === 0 && original.scope.length > 0;
  if (isEmptied || !isWithin(scope ?? [], [...allowed, ...droppable]))
    return { error: 'invalid_scope' };

  const kept = user ? ['groups'] : [];
  const access = forNamedApis(model, wanted, [resource], kept);
  if (access.error) return access;
  if (!mayUse(model, user, client)) return { error: 'invalid_request' };
  const gets = (name, api) => defines(name, api) && mayHave(model, user, name, api);
  const permitted = over(access.apis, access.scope, kept, gets);
  return permitted.apis.length > 0 ? permitted : { error: 'invalid_scope' };
}
