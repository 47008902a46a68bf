import type { Consent as ConsentRecord } from '@grantlog/grants';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { DeletedPayload } from '../graphql/payloads.ts';
import { userIdOf } from '../graphql/user-id.ts';
import { Client, clientLoader } from './client.ts';

const Consent = builder.objectRef<ConsentRecord>('Consent').implement({
  description: 'What a user has allowed a client, and is not asked again.',
  fields: (t) => ({
    clientId: t.exposeID('clientId', { description: 'The client_id.' }),
    client: t.field({
      type: Client,
      nullable: true,
      description: 'Null for a client that is known by its metadata document.',
      resolve: ({ clientId }, _, context) => clientLoader(context).load(clientId),
    }),
    scopes: t.exposeStringList('scopes', { description: 'The scopes allowed.' }),
    resources: t.exposeStringList('resources', { description: 'The APIs allowed.' }),
    updatedAt: t.field({
      type: 'DateTime',
      description: 'When it was last added to.',
      resolve: ({ updatedAt }) => new Date(updatedAt * 1000),
    }),
  }),
});

const ConsentConnection = connectionOf(Consent);

const WithdrawConsentInput = builder.inputType('WithdrawConsentInput', {
  description: 'Names one consent.',
  fields: (t) => ({
    userId: t.id({ required: true, description: 'Who gave it.' }),
    clientId: t.id({ required: true, description: 'The client that it was given to.' }),
  }),
});

builder.queryField('consents', (t) =>
  t.field({
    type: ConsentConnection,
    description: "A user's consents, by client_id: the latest 1,000.",
    extensions: allow.readers,
    args: { userId: t.arg.id({ required: true, description: 'The user.' }), ...pageArgs(t.arg) },
    resolve: (_, args, context) =>
      paginate(context, args, {
        name: 'consents',
        async load({ limit, after = '' }) {
          const { directory } = context.platform;
          return (
            await directory.listConsents(tenantOf(context).id, userIdOf(context, args.userId))
          )
            .filter(({ clientId }) => clientId > after)
            .sort((one, other) => (one.clientId < other.clientId ? -1 : 1))
            .slice(0, limit);
        },
        position: ({ clientId }) => clientId,
      }),
  }),
);

builder.mutationField('withdrawConsent', (t) =>
  t.field({
    type: DeletedPayload,
    description:
      "Withdraws a consent and revokes the user's grants to that client. Returns the client's id.",
    extensions: allow.admin,
    args: {
      input: t.arg({ type: WithdrawConsentInput, required: true, description: 'The consent.' }),
    },
    async resolve(_, { input: { userId, clientId } }, context) {
      const { directory } = context.platform;
      await directory.withdrawConsent(
        tenantOf(context).id,
        userIdOf(context, userId),
        clientId,
        authorOf(context),
      );
      return { id: clientId };
    },
  }),
);
