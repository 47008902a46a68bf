import type { ConsoleHolder, TenantRecord } from '@grantlog/directory';
import { issuerUrl, type Settings } from '@grantlog/service';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { ApiKeyRole } from '../schema/enums.ts';
import { TENANT } from '../schema/tenant.ts';

const ViewerKind = builder.enumType('ViewerKind', {
  description: 'What a caller signed in with.',
  values: {
    OPERATOR: { value: 'operator', description: 'The operator key.' },
    API_KEY: { value: 'apiKey', description: "A tenant's API key." },
    USER: { value: 'user', description: 'The account of a named admin.' },
  } as const,
});

// Not a Tenant, whose settings an audit-only caller may not read.
const ViewerTenant = builder.objectRef<TenantRecord>('ViewerTenant').implement({
  description: 'The tenant for which a caller acts.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The console sends it as `Grantlog-Console`.' }),
    slug: t.exposeString('slug', { description: TENANT.slug }),
    name: t.exposeString('name', { description: TENANT.name }),
    issuer: t.string({
      description: 'The issuer identifier.',
      resolve: (tenant, _, { platform }) => issuerUrl(platform.settings, tenant),
    }),
  }),
});

export const Viewer = builder.objectRef<ConsoleHolder>('Viewer').implement({
  description: 'Who is calling.',
  fields: (t) => ({
    kind: t.field({
      type: ViewerKind,
      description: 'What they signed in with.',
      resolve(caller) {
        if ('userId' in caller) return 'user';
        return 'keyId' in caller ? 'apiKey' : 'operator';
      },
    }),
    id: t.id({
      nullable: true,
      description: "The actor's id in events: the key's `id` or the user's `storedId`.",
      resolve(caller) {
        if ('userId' in caller) return caller.userId;
        return 'keyId' in caller ? caller.keyId : null;
      },
    }),
    name: t.string({
      description: "The key's name, or the user's name, e-mail address or username.",
      resolve: (caller) => ('name' in caller ? caller.name : 'Operator'),
    }),
    role: t.field({
      type: ApiKeyRole,
      nullable: true,
      description: 'What they may do in the tenant. Null for the operator.',
      resolve: ({ role }) => (role === 'operator' ? null : role),
    }),
    tenant: t.field({
      type: ViewerTenant,
      nullable: true,
      description: 'Null for the operator.',
      resolve: (caller) => ('tenant' in caller ? caller.tenant : null),
    }),
  }),
});

const Installation = builder.objectRef<Settings>('Installation').implement({
  description: 'What anyone may know of this server.',
  fields: (t) => ({
    publicUrl: t.exposeString('publicUrl', {
      description: 'The only origin from which the console works.',
    }),
    openSignUp: t.exposeBoolean('openSignUp', {
      description: 'Whether `createTenant` works with no key.',
    }),
  }),
});

builder.queryFields((t) => ({
  viewer: t.field({
    type: Viewer,
    nullable: true,
    description: 'Whose key or console session this is. Null if there is none that works.',
    extensions: allow.anyone,
    resolve(_, __, { principal, consoleSession }) {
      if (consoleSession) return consoleSession.holder;
      if ('tenant' in principal) return principal.tenant.suspended ? null : principal;
      return principal.role === 'operator' ? { role: principal.role } : null;
    },
  }),
  installation: t.field({
    type: Installation,
    description: 'What the console shows to a visitor who has not signed in.',
    extensions: allow.anyone,
    resolve: (_, __, { platform }) => platform.settings,
  }),
}));
