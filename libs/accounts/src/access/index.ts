export { MAX_GROUPS, parseGroup } from './groups.ts';
export type { ConfiguredGroup, GroupDefinition } from './groups.ts';
export { checkIdCount, MAX_GROUPS_OF_USER, parseMembershipNames } from './memberships.ts';
export type { MembershipNames, MembershipSource, UserAccess } from './memberships.ts';
export { nameKey } from './names.ts';
export { permits, scopesTakenAway, type Permission } from './permissions.ts';
export { MAX_ROLES, parseRole, type RoleDefinition } from './roles.ts';
export { parseConfiguredAccess, type ConfiguredAccess } from './configured.ts';
