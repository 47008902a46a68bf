import { parseInput, patched } from '@grantlog/input';
import { resourceUri, scopeName } from '@grantlog/tenancy';
import { z } from 'zod';
import { accessDescription, accessName } from './names.ts';
import type { Permission } from './permissions.ts';

export const MAX_ROLES = 1000;
const MAX_PERMISSIONS = 100;

export interface RoleDefinition {
  name: string;
  description?: string | undefined;
  permissions: readonly Permission[];
}

const permission = z.preprocess(
  // A null resource is an absent one.
  (input) => patched({}, input),
  z.strictObject({ scope: scopeName, resource: resourceUri.optional() }),
);

const eachOnce = (permissions: Permission[]): Permission[] => [
  ...new Map(permissions.map((one) => [`${one.scope} ${one.resource ?? ''}`, one])).values(),
];

const role = z.strictObject({
  name: accessName,
  description: accessDescription.optional(),
  permissions: z.array(permission).max(MAX_PERMISSIONS).transform(eachOnce).default([]),
});

/** The role after a change. See `patched` for what absent and null fields mean. */
export function parseRole(current: Partial<RoleDefinition>, patch: unknown): RoleDefinition {
  return parseInput(role, patched(current, patch));
}
