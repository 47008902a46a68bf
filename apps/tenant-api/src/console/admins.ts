import type { AdminRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { loaderOf } from '../graphql/loader.ts';
import { DeletedPayload, payloadOf } from '../graphql/payloads.ts';
import { userIdOf } from '../graphql/user-id.ts';
import { ApiKeyRole } from '../schema/enums.ts';
import { User } from '../schema/user.ts';

const ROLE = 'What they may do: the same as an API key with this role.';

const Admin = builder.objectRef<AdminRecord>('Admin').implement({
  description: 'A user who may sign in to the console.',
  fields: (t) => ({
    user: t.expose('user', { type: User, description: 'Who it is.' }),
    role: t.expose('role', { type: ApiKeyRole, description: ROLE }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When they were added.' }),
  }),
});

const AdminConnection = connectionOf(Admin);
const AdminPayload = payloadOf(Admin);
const adminLoader = loaderOf((directory) => directory.admins);

const AdminInput = builder.inputType('AdminInput', {
  description: 'A user and their role in the console.',
  fields: (t) => ({
    id: t.id({ required: true, description: 'The user.' }),
    role: t.field({ type: ApiKeyRole, required: true, description: ROLE }),
  }),
});

builder.objectField(User, 'adminRole', (t) =>
  t.field({
    type: ApiKeyRole,
    nullable: true,
    description: "The user's role in the console, if they have one.",
    resolve: async ({ id }, _, context) => (await adminLoader(context).load(id))?.role,
  }),
);

builder.queryField('admins', (t) =>
  t.field({
    type: AdminConnection,
    description: 'The users who have a role in the console, in the order in which they were added.',
    extensions: { ...allow.readers, cost: COST.search },
    args: {
      ...pageArgs(t.arg),
      search: t.arg.string({ description: 'Part of an e-mail address, a username or a name.' }),
      role: t.arg({ type: ApiKeyRole, description: 'Only those who have this role.' }),
    },
    resolve(_, args, context) {
      const filter = { search: args.search ?? undefined, role: args.role ?? undefined };
      return paginate(context, args, {
        name: 'admins',
        load: (page) => context.platform.directory.admins.list(tenantOf(context).id, page, filter),
        position: ({ position }) => position,
      });
    },
  }),
);

const ASSIGNMENTS = [
  ['addAdmin', 'add', 'Gives a user a role in the console.'],
  ['changeAdminRole', 'changeRole', "Changes an admin's role. The last `ADMIN` keeps theirs."],
] as const;

for (const [name, change, description] of ASSIGNMENTS) {
  builder.mutationField(name, (t) =>
    t.field({
      type: AdminPayload,
      description,
      extensions: allow.admin,
      args: { input: t.arg({ type: AdminInput, required: true, description: 'The role.' }) },
      resolve: (_, { input }, context) =>
        context.platform.directory.admins[change](
          tenantOf(context).id,
          userIdOf(context, input.id),
          input.role,
          authorOf(context),
        ),
    }),
  );
}

builder.mutationField('removeAdmin', (t) =>
  t.field({
    type: DeletedPayload,
    description:
      "Takes away a user's role in the console, and ends their console sessions. The last `ADMIN` cannot be removed.",
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The user.' }) },
    async resolve(_, { input }, context) {
      const { admins } = context.platform.directory;
      await admins.remove(tenantOf(context).id, userIdOf(context, input.id), authorOf(context));
      return input;
    },
  }),
);
