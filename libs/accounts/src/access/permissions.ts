export interface Permission {
  scope: string;
  /** The resource indicator of one API. With none, the scope is given for every API. */
  resource?: string | undefined;
}

/**
 * Whether the permissions give a scope in a token for this API. With no `resource` the token is
 * for no API, and a permission that names one does not count.
 */
export function permits(
  permissions: readonly Permission[],
  scope: string,
  resource: string | undefined,
): boolean {
  return permissions.some(
    (held) => held.scope === scope && (held.resource === undefined || held.resource === resource),
  );
}

/** The scopes that `before` gives somewhere and `after` does not give there. */
export function scopesTakenAway(
  before: readonly Permission[],
  after: readonly Permission[],
): string[] {
  const gone = before.filter(({ scope, resource }) => !permits(after, scope, resource));
  return [...new Set(gone.map(({ scope }) => scope))];
}
