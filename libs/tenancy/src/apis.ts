import { z } from 'zod';
import { displayName, setOf, whole, InputError, parseInput, patched } from '@grantlog/input';
import type { Api } from './tenants/tenant.ts';
import { matchedUriMistake, refuseNew, scopeMistake } from './mistakes.ts';
import { scopeName } from './scopes.ts';
import { accessTokenFormat, perLimits, type LifetimeLimits } from './token-policy.ts';
import { resourceUri } from './uris.ts';

const schema = perLimits((limits) =>
  z.strictObject({
    resource: resourceUri,
    name: displayName,
    scopes: setOf(scopeName, 100).default([]),
    accessTokenFormat: accessTokenFormat.optional(),
    accessTokenSeconds: whole(1, limits.maxAccessTokenSeconds).optional(),
  }),
);

/** The API after a change. See `patched` for what absent and null fields mean. */
export function parseApi(current: Partial<Api>, patch: unknown, limits: LifetimeLimits): Api {
  const api = parseInput(schema(limits), patched(current, patch));
  if (current.resource && api.resource !== current.resource) {
    throw new InputError('resource', 'cannot be changed: define a new API');
  }
  return api;
}

/** Refuses what can never work, unless the API has it already. */
export function refuseApiMistakes(before: Api | undefined, after: Api): void {
  refuseNew('resource', matchedUriMistake, before?.resource, after.resource);
  refuseNew('scopes', scopeMistake, before?.scopes, after.scopes);
}
