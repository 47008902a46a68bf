// What a tenant should look like, kept apart from how the server keeps it. There are no epochs and
// no versions here. A credential points at the very objects that it was given for, so one that is
// made again under an old id is another object, and a revocation marks each credential by hand.

export const OPENID_SCOPES = ['openid', 'email', 'groups'];
export const API_SCOPES = ['read', 'write', 'admin'];
export const SCOPES = [...OPENID_SCOPES, ...API_SCOPES];

export const within = (names, allowed) => names.filter((name) => allowed.includes(name));

const isRevoked = ({ revoked, grant, original }) =>
  revoked || grant?.revoked || (original !== undefined && isRevoked(original));

export class Model {
  /** By resource: `{ resource, scopes }`. */
  apis = new Map();
  /** By id: `{ id, secret, scopes, refreshes, rotates, format, disabled, allowedGroup, requiresFactor }`. */
  clients = new Map();
  /** By id: `{ id, email, password, disabled, session, app, resets, consents, groups, roles }`. */
  users = new Map();
  /** The ids of erased users. */
  erased = new Set();
  /** `{ id, name, permissions }`, and `{ id, name, roles }`. */
  roles = [];
  groups = [];
  restricted = [];
  /** The tenant's `secondFactor`. */
  policy;

  /** `{ client, user, scope, apis, level, revoked }`, and `code`, `refreshToken` and `usedToken`. */
  grants = [];
  /** `{ value, client, user, grant, original, scope, apis, level, format, revoked }`. */
  tokens = [];
  /** `{ code, link, client, scope, apis, revoked }`. */
  devices = [];
  /** Credentials that are no longer asked about. */
  forgotten = [];

  /** Revokes the grants, access tokens and device codes that `matches` picks. */
  revoke(matches) {
    for (const one of [...this.grants, ...this.tokens, ...this.devices, ...this.forgotten]) {
      if (matches(one)) one.revoked = true;
    }
  }

  revokeUser(user) {
    this.revoke((one) => one.user === user);
    user.session = undefined;
  }

  revokeAll() {
    this.revoke(() => true);
    for (const user of this.users.values()) user.session = undefined;
  }

  withdrawConsent(user, client) {
    this.revoke((one) => one.user === user && one.client === client);
    user.consents.delete(client);
  }

  forgetDirectory() {
    for (const all of [this.apis, this.clients, this.users, this.erased]) all.clear();
    Object.assign(this, { roles: [], groups: [], restricted: [] });
  }

  stillDefines(api) {
    return this.apis.get(api.resource) === api;
  }

  /** An access token outlives its API, but does not pass to a new one under the old name. */
  isActive(token) {
    const isReplaced = (api) => this.apis.has(api.resource) && !this.stillDefines(api);
    return !isRevoked(token) && !token.apis.some(isReplaced);
  }
}

/** What a consent page says, as pairs of what is allowed and where. */
function pairsOf({ scope, apis, given }) {
  const own = scope.filter((name) => !OPENID_SCOPES.includes(name));
  const targets = apis.length > 0 ? apis : [undefined];
  return [
    ...within(scope, OPENID_SCOPES).map((name) => [name, 'the issuer']),
    ...apis.map((api) => ['to be called', api]),
    ...targets.flatMap((api) => (api ? given.get(api) : own).map((name) => [name, api])),
  ];
}

export function giveConsent(user, client, access) {
  user.consents.set(client, [...(user.consents.get(client) ?? []), ...pairsOf(access)]);
}

export function hasConsent(user, client, access) {
  const given = user.consents.get(client);
  const isGiven = ([name, where]) => given.some((pair) => pair[0] === name && pair[1] === where);
  return given !== undefined && pairsOf(access).every(isGiven);
}
