import type { ApiRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { DeletedPayload, payloadOf } from '../graphql/payloads.ts';
import { AccessTokenFormat, formatPatch } from './enums.ts';

const API = {
  resource: 'The resource indicator: what a client asks for, and the `aud` that it gets.',
  name: 'Shown on the consent page.',
  scopes: 'The scopes that it understands.',
  accessTokenFormat: "The form of its access tokens, in place of the client's.",
  accessTokenSeconds: "The life of its access tokens, in place of the client's.",
};

const Api = builder.objectRef<ApiRecord>('Api').implement({
  description: 'A protected resource that clients can ask tokens for (RFC 8707).',
  fields: (t) => ({
    resource: t.exposeString('resource', { description: API.resource }),
    name: t.exposeString('name', { description: API.name }),
    scopes: t.exposeStringList('scopes', { description: API.scopes }),
    accessTokenFormat: t.expose('accessTokenFormat', {
      type: AccessTokenFormat,
      nullable: true,
      description: API.accessTokenFormat,
    }),
    accessTokenSeconds: t.exposeInt('accessTokenSeconds', {
      nullable: true,
      description: API.accessTokenSeconds,
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was defined.' }),
  }),
});

const ApiConnection = connectionOf(Api);
const ApiPayload = payloadOf(Api);

const CreateApiInput = builder.inputType('CreateApiInput', {
  description: 'A new API.',
  fields: (t) => ({
    resource: t.string({ required: true, description: API.resource }),
    name: t.string({ required: true, description: API.name }),
    scopes: t.stringList({ description: API.scopes }),
    accessTokenFormat: t.field({ type: AccessTokenFormat, description: API.accessTokenFormat }),
    accessTokenSeconds: t.int({ description: API.accessTokenSeconds }),
  }),
});

const UpdateApiInput = builder.inputType('UpdateApiInput', {
  description: 'A field that is absent stays, and one that is null goes back to its default.',
  fields: (t) => ({
    resource: t.string({ required: true, description: 'The API.' }),
    name: t.string({ description: API.name }),
    scopes: t.stringList({ description: API.scopes }),
    accessTokenFormat: t.field({ type: AccessTokenFormat, description: API.accessTokenFormat }),
    accessTokenSeconds: t.int({ description: API.accessTokenSeconds }),
  }),
});

const DeleteApiInput = builder.inputType('DeleteApiInput', {
  description: 'Names one API.',
  fields: (t) => ({ resource: t.string({ required: true, description: 'The API.' }) }),
});

builder.queryFields((t) => ({
  api: t.field({
    type: Api,
    nullable: true,
    description: 'One API.',
    extensions: allow.readers,
    args: { resource: t.arg.string({ required: true, description: 'Its resource indicator.' }) },
    resolve: (_, { resource }, context) =>
      context.platform.directory.apis.get(tenantOf(context).id, resource),
  }),
  apis: t.field({
    type: ApiConnection,
    description: 'APIs, oldest first.',
    extensions: { ...allow.readers, searchCost: COST.search },
    args: {
      ...pageArgs(t.arg),
      search: t.arg.string({ description: 'Part of the name or the resource, in any case.' }),
    },
    resolve: (_, args, context) =>
      paginate(context, args, {
        name: 'apis',
        load: (page) =>
          context.platform.directory.apis.list(tenantOf(context).id, page, {
            search: args.search ?? undefined,
          }),
        position: ({ position }) => position,
      }),
  }),
}));

builder.mutationFields((t) => ({
  createApi: t.field({
    type: ApiPayload,
    description: 'Defines an API.',
    extensions: allow.admin,
    args: { input: t.arg({ type: CreateApiInput, required: true, description: 'The API.' }) },
    resolve(_, { input }, context) {
      const api = { ...input, accessTokenFormat: formatPatch(input.accessTokenFormat) };
      return context.platform.directory.apis.create(tenantOf(context).id, api, authorOf(context));
    },
  }),
  updateApi: t.field({
    type: ApiPayload,
    description: 'Changes an API.',
    extensions: allow.admin,
    args: { input: t.arg({ type: UpdateApiInput, required: true, description: 'The change.' }) },
    resolve(_, { input: { resource, ...input } }, context) {
      const patch = { ...input, accessTokenFormat: formatPatch(input.accessTokenFormat) };
      const { apis } = context.platform.directory;
      return apis.update(tenantOf(context).id, resource, patch, authorOf(context));
    },
  }),
  deleteApi: t.field({
    type: DeletedPayload,
    description: 'Deletes an API. Tokens already issued for it last until they expire.',
    extensions: allow.admin,
    args: { input: t.arg({ type: DeleteApiInput, required: true, description: 'The API.' }) },
    async resolve(_, { input: { resource } }, context) {
      const { apis } = context.platform.directory;
      await apis.delete(tenantOf(context).id, resource, authorOf(context));
      return { id: resource };
    },
  }),
}));
