import type { GroupRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { loaderOf } from '../graphql/loader.ts';
import { DeletedPayload, payloadOf } from '../graphql/payloads.ts';
import { Role, roleLoader } from './roles.ts';

const GROUP = {
  name: 'What the `groups` claim says. Unique in the tenant, in any spelling.',
  description: 'What it is for, in words for an admin.',
  roles: 'The roles that its members get: 50 at most.',
};

export const Group = builder.objectRef<GroupRecord>('Group').implement({
  description: 'A set of users, who all get its roles.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'It survives a renaming, and is never reused.' }),
    name: t.exposeString('name', { description: GROUP.name }),
    description: t.exposeString('description', { nullable: true, description: GROUP.description }),
    roles: t.field({
      type: [Role],
      description: `${GROUP.roles} They are listed by name.`,
      extensions: { listSize: 5 },
      async resolve({ roleIds }, _, context) {
        const roles = await Promise.all(roleIds.map((id) => roleLoader(context).load(id)));
        return roles
          .filter((role) => role !== undefined)
          .sort((one, other) => (one.name < other.name ? -1 : 1));
      },
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
  }),
});

export const groupLoader = loaderOf((directory) => directory.groups);

const GroupConnection = connectionOf(Group);
export const GroupPayload = payloadOf(Group);

const CreateGroupInput = builder.inputType('CreateGroupInput', {
  description: 'A new group.',
  fields: (t) => ({
    name: t.string({ required: true, description: GROUP.name }),
    description: t.string({ description: GROUP.description }),
    roleIds: t.idList({ description: GROUP.roles }),
  }),
});

const UpdateGroupInput = builder.inputType('UpdateGroupInput', {
  description: 'A field that is absent stays, and a null clears it. A list is replaced whole.',
  fields: (t) => ({
    id: t.id({ required: true, description: 'The group.' }),
    name: t.string({ description: GROUP.name }),
    description: t.string({ description: GROUP.description }),
    roleIds: t.idList({ description: GROUP.roles }),
  }),
});

builder.queryFields((t) => ({
  group: t.field({
    type: Group,
    nullable: true,
    description: 'One group.',
    extensions: allow.readers,
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    resolve: (_, { id }, context) => groupLoader(context).load(id),
  }),
  groups: t.field({
    type: GroupConnection,
    description: 'Groups, oldest first.',
    extensions: { ...allow.readers, cost: COST.search },
    args: {
      ...pageArgs(t.arg),
      search: t.arg.string({ description: 'Part of a name.' }),
      roleId: t.arg.id({ description: 'Only those that have this role.' }),
    },
    resolve(_, args, context) {
      const filter = { search: args.search ?? undefined, roleId: args.roleId ?? undefined };
      return paginate(context, args, {
        name: 'groups',
        load: (page) => context.platform.directory.groups.list(tenantOf(context).id, page, filter),
        position: ({ position }) => position,
      });
    },
  }),
}));

builder.mutationFields((t) => ({
  createGroup: t.field({
    type: GroupPayload,
    description: 'Makes a group.',
    extensions: allow.admin,
    args: { input: t.arg({ type: CreateGroupInput, required: true, description: 'The group.' }) },
    resolve: (_, { input }, context) =>
      context.platform.directory.groups.create(tenantOf(context).id, input, authorOf(context)),
  }),
  updateGroup: t.field({
    type: GroupPayload,
    description: 'Changes a group.',
    extensions: allow.admin,
    args: { input: t.arg({ type: UpdateGroupInput, required: true, description: 'The change.' }) },
    resolve: (_, { input: { id, ...patch } }, context) =>
      context.platform.directory.groups.update(tenantOf(context).id, id, patch, authorOf(context)),
  }),
  deleteGroup: t.field({
    type: DeletedPayload,
    description: 'Deletes a group and its memberships, unless a client is limited to it.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The group.' }) },
    async resolve(_, { input }, context) {
      const { groups } = context.platform.directory;
      await groups.delete(tenantOf(context).id, input.id, authorOf(context));
      return input;
    },
  }),
}));
