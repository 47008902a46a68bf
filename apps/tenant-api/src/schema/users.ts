import type { UserRecord } from '@grantlog/directory';
import { openIssuer } from '../audit/trail.ts';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { failure } from '../graphql/errors.ts';
import { DeletedPayload, payloadOf } from '../graphql/payloads.ts';
import { userIdOf } from '../graphql/user-id.ts';
import { liftThrottleOf } from './sign-in-throttle.ts';
import { CreateUserInput, ImportUsersInput, SetUserPasswordInput } from './user.ts';
import { UpdateUserInput, User, userLoader } from './user.ts';

const UserConnection = connectionOf(User);
export const UserPayload = payloadOf(User);

const ImportUsersPayload = builder
  .objectRef<{ users: UserRecord[] }>('ImportUsersPayload')
  .implement({
    description: 'The result of an import.',
    fields: (t) => ({
      users: t.expose('users', {
        type: [User],
        extensions: { listSize: 50 },
        description: 'In the order sent.',
      }),
    }),
  });

builder.queryFields((t) => ({
  user: t.field({
    type: User,
    nullable: true,
    description: 'One user.',
    extensions: allow.readers,
    args: { id: t.arg.id({ required: true, description: 'The `sub` claim, or the stored id.' }) },
    resolve: (_, { id }, context) => userLoader(context).load(userIdOf(context, id)),
  }),
  users: t.field({
    type: UserConnection,
    description: 'Users, oldest first.',
    extensions: { ...allow.readers, cost: COST.search },
    args: {
      ...pageArgs(t.arg),
      search: t.arg.string({ description: 'Part of an e-mail address, a username or a name.' }),
      login: t.arg.string({ description: 'A whole e-mail address or username, found by index.' }),
      disabled: t.arg.boolean({ description: 'Only those who are, or are not, disabled.' }),
      groupId: t.arg.id({ description: 'Only the members of this group.' }),
      roleId: t.arg.id({ description: 'Only those who have this role directly.' }),
    },
    resolve(_, args, context) {
      const filter = {
        search: args.search ?? undefined,
        login: args.login ?? undefined,
        disabled: args.disabled ?? undefined,
        groupId: args.groupId ?? undefined,
        roleId: args.roleId ?? undefined,
      };
      return paginate(context, args, {
        name: 'users',
        load: (page) => context.platform.directory.users.list(tenantOf(context).id, page, filter),
        position: ({ position }) => position,
      });
    },
  }),
}));

const SWITCHES = [
  ['disableUser', 'disable', 'Disables a user, and revokes their tokens and sessions.'],
  ['enableUser', 'enable', 'Lets a disabled user sign in again. Their old tokens stay revoked.'],
  ['revokeUserTokens', 'revokeAll', "Revokes a user's tokens, grants and sessions."],
] as const;

for (const [name, change, description] of SWITCHES) {
  builder.mutationField(name, (t) =>
    t.field({
      type: UserPayload,
      description,
      extensions: allow.admin,
      args: { input: t.arg({ type: IdInput, required: true, description: 'The user.' }) },
      resolve: (_, { input }, context) =>
        context.platform.directory.users[change](
          tenantOf(context).id,
          userIdOf(context, input.id),
          authorOf(context),
        ),
    }),
  );
}

builder.mutationFields((t) => ({
  createUser: t.field({
    type: UserPayload,
    description: 'Makes a user.',
    extensions: { ...allow.admin, ownTurns: true },
    args: { input: t.arg({ type: CreateUserInput, required: true, description: 'The user.' }) },
    resolve: (_, { input }, context) =>
      context.platform.directory.users.create(tenantOf(context).id, input, authorOf(context)),
  }),
  importUsers: t.field({
    type: ImportUsersPayload,
    description: 'Brings users from another server with their password hashes: all or none.',
    extensions: allow.admin,
    args: { input: t.arg({ type: ImportUsersInput, required: true, description: 'The users.' }) },
    async resolve(_, { input }, context) {
      const { users } = context.platform.directory;
      return { users: await users.import(tenantOf(context).id, input.users, authorOf(context)) };
    },
  }),
  updateUser: t.field({
    type: UserPayload,
    description: "Changes a user's profile.",
    extensions: allow.admin,
    args: { input: t.arg({ type: UpdateUserInput, required: true, description: 'The change.' }) },
    resolve: (_, { input: { id, ...patch } }, context) =>
      context.platform.directory.users.update(
        tenantOf(context).id,
        userIdOf(context, id),
        patch,
        authorOf(context),
      ),
  }),
  setUserPassword: t.field({
    type: UserPayload,
    description: "Replaces a user's password, and lifts their sign-in throttle.",
    extensions: { ...allow.admin, ownTurns: true },
    args: {
      input: t.arg({ type: SetUserPasswordInput, required: true, description: 'The password.' }),
    },
    async resolve(_, { input: { id, ...password } }, context) {
      const { users } = context.platform.directory;
      const user = await users.setPassword(
        tenantOf(context).id,
        userIdOf(context, id),
        password,
        authorOf(context),
      );
      await liftThrottleOf(context, user);
      return user;
    },
  }),
  liftUserThrottle: t.field({
    type: UserPayload,
    description:
      "Forgets the failed sign-ins with a user's e-mail address and username, and their wrong second-factor codes.",
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The user.' }) },
    async resolve(_, { input }, context) {
      const user = await userLoader(context).load(userIdOf(context, input.id));
      if (!user) throw failure('NOT_FOUND', 'There is no such user', 'id');
      const issuer = await openIssuer(context);
      // The event comes first, so that no throttle is lifted without one.
      await issuer.record(
        { type: 'grantlog.throttle.lifted.v1', data: { userId: user.id } },
        authorOf(context).actor,
      );
      await liftThrottleOf(context, user);
      await context.platform.directory.factors.liftThrottle(tenantOf(context).id, user.id);
      return user;
    },
  }),
  eraseUser: t.field({
    type: DeletedPayload,
    description: 'Erases all of a user but the id, and revokes their tokens and sessions.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The user.' }) },
    async resolve(_, { input }, context) {
      const { users } = context.platform.directory;
      await users.erase(tenantOf(context).id, userIdOf(context, input.id), authorOf(context));
      return input;
    },
  }),
}));
