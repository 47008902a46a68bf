import type { ApiKeyRecord } from '@grantlog/directory';
import type { InputFieldMap } from '@pothos/core';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { payloadOf } from '../graphql/payloads.ts';
import { ApiKeyRole } from './enums.ts';
import type { InputFields } from './token-policy.ts';

const KEY = {
  name: 'What or whom the key is for.',
  role: 'What it may do.',
  expiresAt: 'When it stops working. Null means never.',
};

const ApiKey = builder.objectRef<ApiKeyRecord>('ApiKey').implement({
  description: 'A key to this API, for one tenant.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The id of the actor in the events that it causes.' }),
    name: t.exposeString('name', { description: KEY.name }),
    role: t.expose('role', { type: ApiKeyRole, description: KEY.role }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', {
      type: 'DateTime',
      nullable: true,
      description: KEY.expiresAt,
    }),
    revokedAt: t.expose('revokedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it was revoked, if it was.',
    }),
  }),
});

const ApiKeyConnection = connectionOf(ApiKey);
const ApiKeyPayload = payloadOf(ApiKey);

export const ApiKeySecretPayload = builder
  .objectRef<{ apiKey: ApiKeyRecord; secret: string }>('ApiKeySecretPayload')
  .implement({
    description: 'A new API key.',
    fields: (t) => ({
      apiKey: t.expose('apiKey', { type: ApiKey, description: 'What is kept of it.' }),
      secret: t.exposeString('secret', { description: 'The key itself, shown once.' }),
    }),
  });

export function apiKeyInputs(t: InputFields): InputFieldMap {
  return {
    name: t.string({ required: true, description: KEY.name }),
    role: t.field({
      type: ApiKeyRole,
      required: true,
      defaultValue: 'admin',
      description: KEY.role,
    }),
    expiresAt: t.field({ type: 'DateTime', description: KEY.expiresAt }),
  };
}

const CreateApiKeyInput = builder.inputType('CreateApiKeyInput', {
  description: 'A new API key.',
  fields: apiKeyInputs,
});

builder.queryField('apiKey', (t) =>
  t.field({
    type: ApiKey,
    nullable: true,
    description: 'One API key, even if it has expired or was revoked.',
    extensions: allow.readers,
    args: { id: t.arg.id({ required: true, description: 'Its id, which is not the key itself.' }) },
    resolve: (_, { id }, context) =>
      context.platform.directory.apiKeys.find(tenantOf(context).id, id),
  }),
);

builder.queryField('apiKeys', (t) =>
  t.field({
    type: ApiKeyConnection,
    description: 'API keys, oldest first. Expired and revoked keys stay listed.',
    extensions: { ...allow.readers, searchCost: COST.search },
    args: { ...pageArgs(t.arg), search: t.arg.string({ description: 'Part of a name.' }) },
    resolve: (_, args, context) =>
      paginate(context, args, {
        name: 'apiKeys',
        load: (page) =>
          context.platform.directory.apiKeys.list(
            tenantOf(context).id,
            page,
            args.search ?? undefined,
          ),
        position: ({ position }) => position,
      }),
  }),
);

builder.mutationFields((t) => ({
  createApiKey: t.field({
    type: ApiKeySecretPayload,
    description: 'Makes an API key.',
    extensions: allow.admin,
    args: { input: t.arg({ type: CreateApiKeyInput, required: true, description: 'The key.' }) },
    resolve: (_, { input }, context) =>
      context.platform.directory.apiKeys.create(tenantOf(context).id, input, authorOf(context)),
  }),
  revokeApiKey: t.field({
    type: ApiKeyPayload,
    description: 'Revokes an API key, which may be the one in use.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The key.' }) },
    resolve: (_, { input }, context) =>
      context.platform.directory.apiKeys.revoke(tenantOf(context).id, input.id, authorOf(context)),
  }),
}));
