import type { InitialAccessTokenRecord as TokenRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { DeletedPayload } from '../graphql/payloads.ts';

const TOKEN = {
  name: 'What or whom the token is for.',
  maxUses: 'How many clients it may register. Null means any number.',
  expiresAt: 'When it stops working. Null means never.',
};

const InitialAccessToken = builder.objectRef<TokenRecord>('InitialAccessToken').implement({
  description: 'Lets a client register itself (RFC 7591 §3).',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Names it in events.' }),
    name: t.exposeString('name', { description: TOKEN.name }),
    uses: t.exposeInt('uses', { description: 'How many clients it has registered.' }),
    maxUses: t.exposeInt('maxUses', { nullable: true, description: TOKEN.maxUses }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', {
      type: 'DateTime',
      nullable: true,
      description: TOKEN.expiresAt,
    }),
  }),
});

const InitialAccessTokenConnection = connectionOf(InitialAccessToken);

const CreateInput = builder.inputType('CreateInitialAccessTokenInput', {
  description: 'A new initial access token.',
  fields: (t) => ({
    name: t.string({ required: true, description: TOKEN.name }),
    maxUses: t.int({ description: TOKEN.maxUses }),
    expiresAt: t.field({ type: 'DateTime', description: TOKEN.expiresAt }),
  }),
});

const SecretPayload = builder
  .objectRef<{ token: TokenRecord; secret: string }>('InitialAccessTokenSecretPayload')
  .implement({
    description: 'A new initial access token.',
    fields: (t) => ({
      initialAccessToken: t.expose('token', {
        type: InitialAccessToken,
        description: 'What is kept of it.',
      }),
      secret: t.exposeString('secret', { description: 'The token itself, shown once.' }),
    }),
  });

builder.queryField('initialAccessTokens', (t) =>
  t.field({
    type: InitialAccessTokenConnection,
    description: 'Initial access tokens, oldest first.',
    extensions: { ...allow.readers, searchCost: COST.search },
    args: { ...pageArgs(t.arg), search: t.arg.string({ description: 'Part of a name.' }) },
    resolve: (_, args, context) =>
      paginate(context, args, {
        name: 'initialAccessTokens',
        load: (page) =>
          context.platform.directory.initialAccessTokens.list(
            tenantOf(context).id,
            page,
            args.search ?? undefined,
          ),
        position: ({ position }) => position,
      }),
  }),
);

builder.mutationFields((t) => ({
  createInitialAccessToken: t.field({
    type: SecretPayload,
    description: 'Makes a token with which clients can register themselves.',
    extensions: allow.admin,
    args: { input: t.arg({ type: CreateInput, required: true, description: 'The token.' }) },
    resolve(_, { input }, context) {
      const tokens = context.platform.directory.initialAccessTokens;
      return tokens.create(tenantOf(context).id, input, authorOf(context));
    },
  }),
  revokeInitialAccessToken: t.field({
    type: DeletedPayload,
    description: 'Deletes an initial access token. The clients that it registered stay.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The token.' }) },
    async resolve(_, { input }, context) {
      const tokens = context.platform.directory.initialAccessTokens;
      await tokens.revoke(tenantOf(context).id, input.id, authorOf(context));
      return input;
    },
  }),
}));
