// Groups and roles, as the manual has them. A permission points at its API, and a user at their
// groups and roles, so whatever is deleted is simply no longer among the model's.

export const groupsOf = (model, user) => model.groups.filter((group) => user.groups.has(group));

export function mayUse(model, user, { allowedGroup }) {
  return !user || !allowedGroup || groupsOf(model, user).includes(allowedGroup);
}

/** With no `api`, only a permission for every API will do. */
export function mayHave(model, user, name, api) {
  if (!user || !model.restricted.includes(name)) return true;
  const holders = [user, ...groupsOf(model, user)];
  return model.roles
    .filter((role) => holders.some(({ roles }) => roles.has(role)))
    .flatMap(({ permissions }) => permissions)
    .some((given) => given.scope === name && (!given.api || given.api === api));
}

/** The scope that an access token has by now, or nothing if it is not active. */
export function scopeNow(model, token) {
  const { user, scope, apis } = token;
  const isAllowed = (one) => !one || (mayUse(model, user, one.client) && isAllowed(one.original));
  if (!model.isActive(token) || !isAllowed(token)) return undefined;
  const areKnown = apis.length > 0 && apis.every((api) => model.stillDefines(api));
  return scope.filter((name) => {
    if (!areKnown) return mayHave(model, user, name);
    const readers = apis.filter((api) => api.scopes.includes(name));
    return (readers.length > 0 ? readers : apis).every((api) => mayHave(model, user, name, api));
  });
}
