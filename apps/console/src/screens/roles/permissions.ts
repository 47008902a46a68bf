export interface Permission {
  scope: string;
  /** Null stands for every API. */
  resource: string | null;
}

interface ApiScopes {
  resource: string | null;
  scopes: string[];
}

export function scopesByApi(permissions: readonly Permission[]): ApiScopes[] {
  return [...Map.groupBy(permissions, ({ resource }) => resource)].map(([resource, some]) => ({
    resource,
    scopes: [...new Set(some.map(({ scope }) => scope))],
  }));
}

/** Replaces the scopes of one API. Those that stay keep their places. */
export function withScopes(
  permissions: readonly Permission[],
  { resource, scopes }: ApiScopes,
): Permission[] {
  const kept = permissions.filter(
    (each) => each.resource !== resource || scopes.includes(each.scope),
  );
  const added = scopes.filter(
    (scope) => !kept.some((each) => each.resource === resource && each.scope === scope),
  );
  return [...kept, ...added.map((scope) => ({ scope, resource }))];
}
