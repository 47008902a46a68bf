import type { ClientWithSecrets } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { DeletedPayload, payloadOf } from '../graphql/payloads.ts';
import { CreateClientInput, UpdateClientInput, withTokensNested } from './client-inputs.ts';
import { Client, clientLoader } from './client.ts';
import { ClientSource } from './enums.ts';

const ClientConnection = connectionOf(Client);
const ClientPayload = payloadOf(Client);

const ClientSecretPayload = builder.objectRef<ClientWithSecrets>('ClientSecretPayload').implement({
  description: 'A client, with the secrets that this change generated. They are shown once.',
  fields: (t) => ({
    client: t.expose('client', { type: Client, description: 'As it is now.' }),
    clientSecret: t.exposeString('clientSecret', {
      nullable: true,
      description: 'What the client authenticates with.',
    }),
    signingSecret: t.exposeString('signingSecret', {
      nullable: true,
      description: 'The HS256 key is this text in UTF-8.',
    }),
  }),
});

const RotateClientSecretInput = builder.inputType('RotateClientSecretInput', {
  description: "The replacement of a client's secret.",
  fields: (t) => ({
    id: t.id({ required: true, description: 'The client.' }),
    overlapSeconds: t.int({
      required: true,
      defaultValue: 0,
      description: 'How long the previous secret keeps working.',
    }),
  }),
});

builder.queryFields((t) => ({
  client: t.field({
    type: Client,
    nullable: true,
    description: 'One client.',
    extensions: allow.readers,
    args: { id: t.arg.id({ required: true, description: 'Its client_id.' }) },
    resolve: (_, { id }, context) => clientLoader(context).load(id),
  }),
  clients: t.field({
    type: ClientConnection,
    description: 'Clients, oldest first.',
    extensions: { ...allow.readers, searchCost: COST.search },
    args: {
      ...pageArgs(t.arg),
      search: t.arg.string({ description: 'Part of the name or the id, in any case.' }),
      disabled: t.arg.boolean({ description: 'Only those that are, or are not, disabled.' }),
      source: t.arg({ type: ClientSource, description: 'Only those made in this way.' }),
    },
    resolve(_, args, context) {
      const filter = {
        search: args.search ?? undefined,
        disabled: args.disabled ?? undefined,
        source: args.source ?? undefined,
      };
      return paginate(context, args, {
        name: 'clients',
        load: (page) => context.platform.directory.clients.list(tenantOf(context).id, page, filter),
        position: ({ position }) => position,
      });
    },
  }),
}));

const SWITCHES = [
  ['disableClient', 'disable', 'Disables a client, and revokes all its tokens.'],
  ['enableClient', 'enable', 'Lets a disabled client work again. Its old tokens stay revoked.'],
  ['revokeClientTokens', 'revokeAll', 'Revokes every token and grant of a client.'],
] as const;

for (const [name, change, description] of SWITCHES) {
  builder.mutationField(name, (t) =>
    t.field({
      type: ClientPayload,
      description,
      extensions: allow.admin,
      args: { input: t.arg({ type: IdInput, required: true, description: 'The client.' }) },
      resolve(_, { input }, context) {
        const { clients } = context.platform.directory;
        return clients[change](tenantOf(context).id, input.id, authorOf(context));
      },
    }),
  );
}

builder.mutationFields((t) => ({
  createClient: t.field({
    type: ClientSecretPayload,
    description: 'Makes a client, or brings one from another server.',
    extensions: allow.admin,
    args: { input: t.arg({ type: CreateClientInput, required: true, description: 'The client.' }) },
    resolve: (_, { input }, context) =>
      withTokensNested(input, (client) =>
        context.platform.directory.clients.create(tenantOf(context).id, client, authorOf(context)),
      ),
  }),
  updateClient: t.field({
    type: ClientSecretPayload,
    description: 'Changes a client. If it then needs a secret that it lacks, one is generated.',
    extensions: allow.admin,
    args: { input: t.arg({ type: UpdateClientInput, required: true, description: 'The change.' }) },
    resolve(_, { input: { id, ...settings } }, context) {
      const { clients } = context.platform.directory;
      return withTokensNested(settings, (patch) =>
        clients.update(tenantOf(context).id, id, patch, authorOf(context)),
      );
    },
  }),
  rotateClientSecret: t.field({
    type: ClientSecretPayload,
    description: 'Makes a new secret. The previous one keeps working for `overlapSeconds`.',
    extensions: allow.admin,
    args: {
      input: t.arg({ type: RotateClientSecretInput, required: true, description: 'The rotation.' }),
    },
    resolve(_, { input: { id, ...rotation } }, context) {
      const { clients } = context.platform.directory;
      return clients.rotateSecret(tenantOf(context).id, id, rotation, authorOf(context));
    },
  }),
  rotateClientSigningSecret: t.field({
    type: ClientSecretPayload,
    description:
      "Makes a new HS256 key, which signs the client's tokens from now on. Revokes the access tokens that the old key signed.",
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The client.' }) },
    resolve(_, { input }, context) {
      const { clients } = context.platform.directory;
      return clients.rotateSigningSecret(tenantOf(context).id, input.id, authorOf(context));
    },
  }),
  deleteClient: t.field({
    type: DeletedPayload,
    description:
      'Deletes a client and revokes its tokens. A later one with its id inherits nothing.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The client.' }) },
    async resolve(_, { input }, context) {
      const { clients } = context.platform.directory;
      await clients.delete(tenantOf(context).id, input.id, authorOf(context));
      return input;
    },
  }),
}));
