import { parseList } from '@grantlog/tenancy';
import { parseConfiguredGroup, type ConfiguredGroup } from './groups.ts';
import { nameKey } from './names.ts';
import { parseRole, type RoleDefinition } from './roles.ts';

/** A list that is absent is not managed by the file. */
export interface ConfiguredAccess {
  roles: RoleDefinition[] | undefined;
  groups: ConfiguredGroup[] | undefined;
}

/** Reads the `roles` and `groups` of a configuration file. */
export function parseConfiguredAccess(file: {
  roles?: unknown[] | undefined;
  groups?: unknown[] | undefined;
}): ConfiguredAccess {
  const keyOf = ({ name }: { name: string }): string => nameKey(name);
  return {
    roles: parseList('roles', file.roles, 'name', (role) => parseRole({}, role), keyOf),
    groups: parseList('groups', file.groups, 'name', parseConfiguredGroup, keyOf),
  };
}
