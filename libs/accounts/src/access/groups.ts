import { line, parseFields, parseInput, patched, setOf } from '@grantlog/input';
import { z } from 'zod';
import { accessDescription, accessName } from './names.ts';

export const MAX_GROUPS = 10_000;
const MAX_ROLES_OF_GROUP = 50;

export interface GroupDefinition {
  name: string;
  description?: string | undefined;
  roleIds: readonly string[];
}

/** A group in a configuration file, which names its roles so that it fits any tenant. */
export interface ConfiguredGroup extends Omit<GroupDefinition, 'roleIds'> {
  roles: readonly string[];
}

const described = { name: accessName, description: accessDescription.optional() };
const roles = setOf(line(200), MAX_ROLES_OF_GROUP).default([]);

const group = z.strictObject({ ...described, roleIds: roles });
const configuredGroup = z.strictObject({ ...described, roles });

/** The group after a change. See `patched` for what absent and null fields mean. */
export function parseGroup(current: Partial<GroupDefinition>, patch: unknown): GroupDefinition {
  return parseInput(group, patched(current, patch));
}

export function parseConfiguredGroup(input: unknown): ConfiguredGroup {
  return parseFields(configuredGroup, input);
}
