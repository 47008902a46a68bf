import { z } from 'zod';
import { userId } from './definition.ts';
import { change, changed, configChange, userVersion } from './directory-events.ts';

const roleId = z.string().describe('The role, by its id.');
const groupId = z.string().describe('The group, by its id.');
const roleIds = z.array(z.string()).describe('The roles, by their ids.');
const groupIds = z.array(z.string()).describe('The groups, by their ids.');

const given = {
  userId,
  source: z.string().describe('What gave it: manual or import. Later releases may add others.'),
  userVersion: userVersion.optional(),
};

const takenAway = {
  userId,
  source: z.string().optional().describe('Set if only what this source gave was taken away.'),
  userVersion,
};

export const accessEvents = {
  'grantlog.role.created.v1': configChange('A role was created.', { roleId }),
  'grantlog.role.updated.v1': configChange('A role changed.', {
    roleId,
    changed,
    removedScopes: z.array(z.string()).describe('The scopes that it lost, for one API or for all.'),
  }),
  'grantlog.role.deleted.v1': configChange('A role was deleted. Its users and groups lost it.', {
    roleId,
  }),
  'grantlog.role.assigned.v1': change('A user was given roles directly.', { ...given, roleIds }),
  'grantlog.role.unassigned.v1': change('Direct roles were taken from a user.', {
    ...takenAway,
    roleIds,
  }),

  'grantlog.group.created.v1': configChange('A group was created.', { groupId, roleIds }),
  'grantlog.group.updated.v1': configChange('A group changed.', {
    groupId,
    changed,
    addedRoleIds: roleIds.describe('The roles that it gained.'),
    removedRoleIds: roleIds.describe('The roles that it lost.'),
  }),
  'grantlog.group.deleted.v1': configChange('A group was deleted, with its memberships.', {
    groupId,
  }),
  'grantlog.membership.added.v1': change('A user was added to groups.', { ...given, groupIds }),
  'grantlog.membership.removed.v1': change('A user was removed from groups.', {
    ...takenAway,
    groupIds,
  }),
};
