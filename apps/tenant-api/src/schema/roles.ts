import type { Permission as PermissionRecord } from '@grantlog/accounts';
import type { RoleRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { loaderOf } from '../graphql/loader.ts';
import { DeletedPayload, payloadOf } from '../graphql/payloads.ts';

const ROLE = {
  name: 'What the `roles` claim says. Unique in the tenant, in any spelling.',
  description: 'What it is for, in words for an admin.',
  permissions: 'The scopes that it gives: 100 at most.',
  permission: 'A scope that a role gives. With no `resource`, it is given for every API.',
  scope: 'The scope.',
  resource: 'The resource indicator of the one API for which it is given.',
};

const Permission = builder.objectRef<PermissionRecord>('Permission').implement({
  description: ROLE.permission,
  fields: (t) => ({
    scope: t.exposeString('scope', { description: ROLE.scope }),
    resource: t.exposeString('resource', { nullable: true, description: ROLE.resource }),
  }),
});

export const Role = builder.objectRef<RoleRecord>('Role').implement({
  description: 'A set of permissions, which users get directly or through a group.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'It survives a renaming, and is never reused.' }),
    name: t.exposeString('name', { description: ROLE.name }),
    description: t.exposeString('description', { nullable: true, description: ROLE.description }),
    permissions: t.expose('permissions', {
      type: [Permission],
      description: ROLE.permissions,
      extensions: { listSize: 10 },
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
  }),
});

export const roleLoader = loaderOf((directory) => directory.roles);

const RoleConnection = connectionOf(Role);
const RolePayload = payloadOf(Role);

const PermissionInput = builder.inputType('PermissionInput', {
  description: ROLE.permission,
  fields: (t) => ({
    scope: t.string({ required: true, description: ROLE.scope }),
    resource: t.string({ description: ROLE.resource }),
  }),
});

const CreateRoleInput = builder.inputType('CreateRoleInput', {
  description: 'A new role.',
  fields: (t) => ({
    name: t.string({ required: true, description: ROLE.name }),
    description: t.string({ description: ROLE.description }),
    permissions: t.field({ type: [PermissionInput], description: ROLE.permissions }),
  }),
});

const UpdateRoleInput = builder.inputType('UpdateRoleInput', {
  description: 'A field that is absent stays, and a null clears it. A list is replaced whole.',
  fields: (t) => ({
    id: t.id({ required: true, description: 'The role.' }),
    name: t.string({ description: ROLE.name }),
    description: t.string({ description: ROLE.description }),
    permissions: t.field({ type: [PermissionInput], description: ROLE.permissions }),
  }),
});

builder.queryFields((t) => ({
  role: t.field({
    type: Role,
    nullable: true,
    description: 'One role.',
    extensions: allow.readers,
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    resolve: (_, { id }, context) => roleLoader(context).load(id),
  }),
  roles: t.field({
    type: RoleConnection,
    description: 'Roles, oldest first.',
    extensions: { ...allow.readers, cost: COST.search },
    args: { ...pageArgs(t.arg), search: t.arg.string({ description: 'Part of a name.' }) },
    resolve(_, args, context) {
      const filter = { search: args.search ?? undefined };
      return paginate(context, args, {
        name: 'roles',
        load: (page) => context.platform.directory.roles.list(tenantOf(context).id, page, filter),
        position: ({ position }) => position,
      });
    },
  }),
}));

builder.mutationFields((t) => ({
  createRole: t.field({
    type: RolePayload,
    description: 'Makes a role.',
    extensions: allow.admin,
    args: { input: t.arg({ type: CreateRoleInput, required: true, description: 'The role.' }) },
    resolve: (_, { input }, context) =>
      context.platform.directory.roles.create(tenantOf(context).id, input, authorOf(context)),
  }),
  updateRole: t.field({
    type: RolePayload,
    description: 'Changes a role.',
    extensions: allow.admin,
    args: { input: t.arg({ type: UpdateRoleInput, required: true, description: 'The change.' }) },
    resolve: (_, { input: { id, ...patch } }, context) =>
      context.platform.directory.roles.update(tenantOf(context).id, id, patch, authorOf(context)),
  }),
  deleteRole: t.field({
    type: DeletedPayload,
    description: 'Deletes a role, and takes it from every group and user.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The role.' }) },
    async resolve(_, { input }, context) {
      const { roles } = context.platform.directory;
      await roles.delete(tenantOf(context).id, input.id, authorOf(context));
      return input;
    },
  }),
}));
