import type { ApiPermission, Consent as ConsentRecord, Permissions } from '@grantlog/grants';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { DeletedPayload } from '../graphql/payloads.ts';
import { userIdOf } from '../graphql/user-id.ts';
import { Client, clientLoader } from './client.ts';

const ApiPermissionType = builder.objectRef<ApiPermission>('ApiPermission').implement({
  description: 'The scopes that a consent has for one API.',
  fields: (t) => ({
    resource: t.exposeString('resource', { description: "The API's resource indicator." }),
    scopes: t.exposeStringList('scopes', { description: 'Empty for an API that has no scopes.' }),
  }),
});

const PermissionsType = builder.objectRef<Permissions>('Permissions').implement({
  description: 'Scopes, each with the API that it is for.',
  fields: (t) => ({
    scopes: t.exposeStringList('scopes', {
      description: 'The scopes of OpenID Connect, and those of requests that named no API.',
    }),
    claims: t.exposeStringList('claims', {
      description: 'Claims that were asked for by name, without their scope.',
    }),
    apis: t.expose('apis', {
      type: [ApiPermissionType],
      extensions: { listSize: 5 },
      description: 'The APIs that still exist.',
    }),
  }),
});

const Consent = builder.objectRef<ConsentRecord>('Consent').implement({
  description: 'What a user has allowed a client.',
  fields: (t) => ({
    clientId: t.exposeID('clientId', { description: 'The client_id.' }),
    client: t.field({
      type: Client,
      nullable: true,
      description: 'Null for a client that is known by its metadata document.',
      resolve: ({ clientId }, _, context) => clientLoader(context).load(clientId),
    }),
    scopes: t.exposeStringList('scopes', { description: 'The scopes allowed, for any API.' }),
    resources: t.exposeStringList('resources', {
      description: 'The APIs allowed, with any scope.',
    }),
    allowed: t.expose('allowed', {
      type: PermissionsType,
      nullable: true,
      description:
        'What the user agreed to, and is not asked again. Null if they never were asked.',
    }),
    implied: t.expose('implied', {
      type: PermissionsType,
      nullable: true,
      description: 'What the client got as a first-party client, with no consent page.',
    }),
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
    extensions: { ...allow.readers, cost: COST.history },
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
