import { checkIdCount } from '@grantlog/accounts';
import type { MembershipRecord, UserRoleRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { connectionOf, pageArgs } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { pageLoaderOf } from '../graphql/page-loader.ts';
import { userIdOf } from '../graphql/user-id.ts';
import { Group, groupLoader, GroupPayload } from './groups.ts';
import { Role, roleLoader } from './roles.ts';
import { User, userLoader } from './user.ts';
import { UserPayload } from './users.ts';

const MembershipSource = builder.enumType('MembershipSource', {
  description: 'What put a user in a group, or gave them a role.',
  values: {
    MANUAL: { value: 'manual', description: 'A mutation of this API.' },
    IMPORT: { value: 'import', description: 'An import of users.' },
  } as const,
});

const GONE = 'Null only if it was deleted while the query ran.';

const Membership = builder.objectRef<MembershipRecord>('Membership').implement({
  description: 'That a user is in a group.',
  fields: (t) => ({
    user: t.field({
      type: User,
      nullable: true,
      description: GONE,
      resolve: ({ userId }, _, context) => userLoader(context).load(userId),
    }),
    group: t.field({
      type: Group,
      nullable: true,
      description: GONE,
      resolve: ({ groupId }, _, context) => groupLoader(context).load(groupId),
    }),
    sources: t.expose('sources', {
      type: [MembershipSource],
      description: 'Each source that makes the user a member.',
    }),
  }),
});

const UserRole = builder.objectRef<UserRoleRecord>('UserRole').implement({
  description: 'A role that a user has, and where it comes from.',
  fields: (t) => ({
    role: t.field({
      type: Role,
      nullable: true,
      description: GONE,
      resolve: ({ roleId }, _, context) => roleLoader(context).load(roleId),
    }),
    sources: t.expose('sources', {
      type: [MembershipSource],
      description: 'Each source that gives it directly. Empty if only groups give it.',
    }),
    groupIds: t.exposeIDList('groupIds', { description: "The user's groups that give it." }),
  }),
});

const MembershipConnection = connectionOf(Membership);
const UserRoleConnection = connectionOf(UserRole);

builder.objectField(Group, 'members', (t) =>
  t.field({
    type: MembershipConnection,
    description: 'Its members, in a fixed order.',
    args: pageArgs(t.arg),
    resolve: pageLoaderOf<MembershipRecord>({
      name: 'members',
      load: ({ memberships }, ...request) => memberships.membersOfGroups(...request),
      owner: ({ groupId }) => groupId,
      position: ({ userId }) => userId,
    }),
  }),
);

builder.objectFields(User, (t) => ({
  groups: t.field({
    type: MembershipConnection,
    description: "The user's groups, in a fixed order.",
    extensions: allow.readers,
    args: pageArgs(t.arg),
    resolve: pageLoaderOf<MembershipRecord>({
      name: 'groups',
      load: ({ memberships }, ...request) => memberships.groupsOfUsers(...request),
      owner: ({ userId }) => userId,
      position: ({ groupId }) => groupId,
    }),
  }),
  roles: t.field({
    type: UserRoleConnection,
    description: 'The roles that the user has directly or through a group, in a fixed order.',
    extensions: allow.readers,
    args: pageArgs(t.arg),
    resolve: pageLoaderOf<UserRoleRecord>({
      name: 'roles',
      load: ({ memberships }, ...request) => memberships.rolesOfUsers(...request),
      owner: ({ userId }) => userId,
      position: ({ roleId }) => roleId,
    }),
  }),
}));

const GroupMembersInput = builder.inputType('GroupMembersInput', {
  description: 'A group and some users.',
  fields: (t) => ({
    id: t.id({ required: true, description: 'The group.' }),
    userIds: t.idList({ required: true, description: 'The users: 1,000 at most.' }),
  }),
});

const UserRolesInput = builder.inputType('UserRolesInput', {
  description: 'A user and some roles.',
  fields: (t) => ({
    id: t.id({ required: true, description: 'The user.' }),
    roleIds: t.idList({ required: true, description: 'The roles: 1,000 at most.' }),
  }),
});

for (const adds of [true, false]) {
  builder.mutationField(adds ? 'addGroupMembers' : 'removeGroupMembers', (t) =>
    t.field({
      type: GroupPayload,
      description: adds
        ? 'Adds users to a group: all or none. A user who is in it already is no mistake.'
        : 'Removes users from a group, whatever added them. A user who is not in it is no mistake.',
      extensions: allow.admin,
      args: { input: t.arg({ type: GroupMembersInput, required: true, description: 'Who.' }) },
      resolve(_, { input }, context) {
        // Before the ids are worked out, since each may cost a hash.
        checkIdCount('userIds', input.userIds);
        const members = { ...input, userIds: input.userIds.map((id) => userIdOf(context, id)) };
        const { memberships } = context.platform.directory;
        const [tenantId, author] = [tenantOf(context).id, authorOf(context)];
        return adds
          ? memberships.addMembers(tenantId, { ...members, source: 'manual' }, author)
          : memberships.removeMembers(tenantId, members, author);
      },
    }),
  );
  builder.mutationField(adds ? 'assignUserRoles' : 'unassignUserRoles', (t) =>
    t.field({
      type: UserPayload,
      description: adds
        ? 'Gives roles to a user directly: all or none.'
        : "Takes direct roles from a user, whatever gave them. Roles from the user's groups stay.",
      extensions: allow.admin,
      args: { input: t.arg({ type: UserRolesInput, required: true, description: 'Which.' }) },
      resolve(_, { input }, context) {
        const roles = { ...input, id: userIdOf(context, input.id) };
        const { memberships } = context.platform.directory;
        const [tenantId, author] = [tenantOf(context).id, authorOf(context)];
        return adds
          ? memberships.assignRoles(tenantId, { ...roles, source: 'manual' }, author)
          : memberships.unassignRoles(tenantId, roles, author);
      },
    }),
  );
}
