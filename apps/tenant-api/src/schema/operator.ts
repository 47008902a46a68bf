import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { DeletedPayload } from '../graphql/payloads.ts';
import { ApiKeySecretPayload, apiKeyInputs } from './api-keys.ts';
import { QUOTAS, Tenant, TenantPayload } from './tenant.ts';

const TenantConnection = connectionOf(Tenant);

const SetTenantQuotasInput = builder.inputType('SetTenantQuotasInput', {
  description: "A quota that is absent stays, and one that is null follows the server's settings.",
  fields: (t) => ({
    id: t.id({ required: true, description: 'The tenant.' }),
    ...Object.fromEntries(QUOTAS.map(([name, description]) => [name, t.int({ description })])),
  }),
});

const IssueTenantApiKeyInput = builder.inputType('IssueTenantApiKeyInput', {
  description: 'A new API key for a tenant.',
  fields: (t) => ({ id: t.id({ required: true, description: 'The tenant.' }), ...apiKeyInputs(t) }),
});

builder.queryFields((t) => ({
  tenants: t.field({
    type: TenantConnection,
    description: 'All tenants, oldest first.',
    extensions: { ...allow.operator, cost: COST.search },
    args: { ...pageArgs(t.arg), search: t.arg.string({ description: 'Part of a slug.' }) },
    resolve: (_, args, context) =>
      paginate(context, args, {
        name: 'tenants',
        load: (page) =>
          context.platform.directory.tenants.list(page, { search: args.search ?? undefined }),
        position: ({ position }) => position,
      }),
  }),
  tenantById: t.field({
    type: Tenant,
    nullable: true,
    description: 'One tenant, as its events name it.',
    extensions: allow.operator,
    args: { id: t.arg.id({ required: true, description: "The tenant's id." }) },
    resolve: (_, { id }, { platform }) => platform.directory.tenants.get(id),
  }),
  tenantBySlug: t.field({
    type: Tenant,
    nullable: true,
    description: 'One tenant, as its issuer names it.',
    extensions: allow.operator,
    args: { slug: t.arg.string({ required: true, description: "The tenant's slug." }) },
    resolve: (_, { slug }, { platform }) => platform.directory.tenants.getBySlug(slug),
  }),
}));

builder.mutationFields((t) => {
  const args = { input: t.arg({ type: IdInput, required: true, description: 'The tenant.' }) };
  return {
    suspendTenant: t.field({
      type: TenantPayload,
      description: "Suspends a tenant's issuer and API keys, and revokes its tokens and sessions.",
      extensions: allow.operator,
      args,
      resolve: (_, { input }, context) =>
        context.platform.directory.tenants.suspend(input.id, authorOf(context)),
    }),
    resumeTenant: t.field({
      type: TenantPayload,
      description: 'Resumes a suspended tenant. Its old tokens stay revoked.',
      extensions: allow.operator,
      args,
      resolve: (_, { input }, context) =>
        context.platform.directory.tenants.resume(input.id, authorOf(context)),
    }),
    deleteTenant: t.field({
      type: DeletedPayload,
      description:
        'Erases a tenant with its keys, clients and users. Only the operator can use its slug again.',
      extensions: allow.operator,
      args,
      async resolve(_, { input }, context) {
        await context.platform.directory.tenants.delete(input.id, authorOf(context));
        return input;
      },
    }),
    setTenantQuotas: t.field({
      type: TenantPayload,
      description: "Sets a tenant's quotas. What is already over one stays.",
      extensions: allow.operator,
      args: {
        input: t.arg({ type: SetTenantQuotasInput, required: true, description: 'The quotas.' }),
      },
      resolve: (_, { input: { id, ...quotas } }, context) =>
        context.platform.directory.tenants.setQuotas(id, quotas, authorOf(context)),
    }),
    issueTenantApiKey: t.field({
      type: ApiKeySecretPayload,
      description:
        'Issues an API key to a tenant that has lost its own. Its audit trail shows this.',
      extensions: allow.operator,
      args: {
        input: t.arg({ type: IssueTenantApiKeyInput, required: true, description: 'The key.' }),
      },
      resolve: (_, { input: { id, ...key } }, context) =>
        context.platform.directory.apiKeys.create(id, key, authorOf(context)),
    }),
  };
});
