import { MAX_PASSKEYS } from '@grantlog/accounts';
import type { FactorRecord, PasskeyCount, UserRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { failure } from '../graphql/errors.ts';
import { loaderOf } from '../graphql/loader.ts';
import { userIdOf } from '../graphql/user-id.ts';
import { Tenant } from './tenant.ts';
import { User, userLoader } from './user.ts';
import { UserPayload } from './users.ts';

const FactorKind = builder.enumType('FactorKind', {
  description: 'What a factor is.',
  values: {
    TOTP: { value: 'totp', description: 'An authenticator app.' },
    PASSKEY: { value: 'passkey', description: 'A passkey or a security key.' },
  } as const,
});

const Factor = builder.objectRef<FactorRecord>('Factor').implement({
  description: "One of a user's authenticator apps and passkeys.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The `factorId` of events.' }),
    kind: t.field({ type: FactorKind, description: 'What it is.', resolve: ({ kind }) => kind }),
    name: t.string({
      nullable: true,
      description: 'What the user calls a passkey.',
      resolve: (factor) => (factor.kind === 'passkey' ? factor.name : null),
    }),
    host: t.string({
      nullable: true,
      description: "A passkey's relying party id: the only host on which it works.",
      resolve: (factor) => (factor.kind === 'passkey' ? factor.rpId : null),
    }),
    backedUp: t.boolean({
      nullable: true,
      description: 'Whether a passkey was synced to other devices, as of its last use.',
      resolve: (factor) => (factor.kind === 'passkey' ? factor.backedUp : null),
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was added.' }),
    lastUsedAt: t.expose('lastUsedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the user last signed in with it.',
    }),
  }),
});

const factorsLoader = loaderOf((directory) => directory.factors);

builder.objectFields(User, (t) => ({
  factors: t.field({
    type: [Factor],
    description: 'The authenticator app, then the passkeys from the oldest.',
    extensions: { listSize: MAX_PASSKEYS + 1 },
    resolve: async ({ id }, _, context) => (await factorsLoader(context).load(id))?.factors ?? [],
  }),
  recoveryCodesLeft: t.int({
    description: 'How many unused recovery codes the user has.',
    resolve: async ({ id }, _, context) =>
      (await factorsLoader(context).load(id))?.recoveryCodes ?? 0,
  }),
  codesThrottledUntil: t.field({
    type: 'DateTime',
    nullable: true,
    description: "Set while the user's second-factor codes are refused, after too many wrong ones.",
    resolve: async ({ id }, _, context) => (await factorsLoader(context).load(id))?.blockedUntil,
  }),
}));

const HostPasskeys = builder.objectRef<PasskeyCount>('HostPasskeys').implement({
  description: 'The passkeys that work on one host.',
  fields: (t) => ({
    host: t.exposeString('host', { description: 'Their relying party id.' }),
    passkeys: t.exposeInt('passkeys', { description: 'How many there are.' }),
    users: t.exposeInt('users', { description: 'How many users have one.' }),
  }),
});

builder.objectField(Tenant, 'passkeysByHost', (t) =>
  t.field({
    type: [HostPasskeys],
    description: 'A passkey works only on the host where it was made, so a move affects these.',
    extensions: { cost: COST.search, listSize: 5 },
    resolve: ({ id }, _, { platform }) => platform.directory.factors.countPasskeys(id),
  }),
);

const RemoveUserFactorInput = builder.inputType('RemoveUserFactorInput', {
  description: "One of a user's factors.",
  fields: (t) => ({
    id: t.id({ required: true, description: 'The user.' }),
    factorId: t.id({ required: true, description: 'The factor.' }),
  }),
});

async function changedUser(context: Context, id: string): Promise<UserRecord> {
  const user = await userLoader(context).load(id);
  if (!user) throw failure('NOT_FOUND', 'There is no such user', 'id');
  return user;
}

builder.mutationFields((t) => ({
  removeUserFactor: t.field({
    type: UserPayload,
    description:
      'Removes one factor, and with the last one the recovery codes. Sessions and tokens stay.',
    extensions: allow.admin,
    args: {
      input: t.arg({ type: RemoveUserFactorInput, required: true, description: 'The factor.' }),
    },
    async resolve(_, { input }, context) {
      const { factors } = context.platform.directory;
      const userId = userIdOf(context, input.id);
      await factors.remove(tenantOf(context).id, userId, input.factorId, authorOf(context));
      return changedUser(context, userId);
    },
  }),
  resetUserFactors: t.field({
    type: UserPayload,
    description:
      "Removes all of a user's factors and recovery codes, lifts the throttle on codes, and revokes their tokens, sessions and remembered browsers.",
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The user.' }) },
    async resolve(_, { input }, context) {
      const { factors } = context.platform.directory;
      const userId = userIdOf(context, input.id);
      await factors.reset(tenantOf(context).id, userId, authorOf(context));
      return changedUser(context, userId);
    },
  }),
}));
