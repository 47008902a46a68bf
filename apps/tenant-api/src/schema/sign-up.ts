import type { TenantRecord } from '@grantlog/directory';
import { digest } from '@grantlog/keys';
import { throttledIpOf } from '@grantlog/runtime';
import { countAttempt } from '@grantlog/token-state';
import { allow, checkAccess } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { authorOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { rateLimited } from '../graphql/errors.ts';
import { KeyAlgorithm } from './enums.ts';
import { Tenant, TENANT } from './tenant.ts';

const HOUR_MS = 3_600_000;
// Stands where a tenant's id would, and is too short to be one.
const NO_TENANT = 'sign-up';

/** The count is kept in token state, so that it holds across replicas. */
async function admitOpenSignUp({ platform, caller, principal }: Context): Promise<void> {
  const { settings, state } = platform;
  if (!settings.openSignUp) checkAccess(allow.operator.access, principal);
  const key = digest(throttledIpOf(caller.ip));
  const throttle = { key, limit: settings.signUpsPerHour, windowMs: HOUR_MS };
  const wait = await countAttempt(state, NO_TENANT, throttle, 1);
  if (wait > 0) throw rateLimited('Too many sign-ups from this IP address', wait);
}

const CreateTenantInput = builder.inputType('CreateTenantInput', {
  description: 'A new tenant.',
  fields: (t) => ({
    slug: t.string({ required: true, description: TENANT.slug }),
    name: t.string({ required: true, description: TENANT.name }),
    signingAlgorithms: t.field({
      type: [KeyAlgorithm],
      description: 'The keys to start with: ES256 and RS256 unless given.',
    }),
  }),
});

const CreateTenantPayload = builder
  .objectRef<{ tenant: TenantRecord; apiKey: string }>('CreateTenantPayload')
  .implement({
    description: 'A new tenant and its first API key.',
    fields: (t) => ({
      tenant: t.expose('tenant', { type: Tenant, description: 'The tenant.' }),
      apiKey: t.exposeString('apiKey', { description: 'An admin key, shown once.' }),
    }),
  });

builder.mutationField('createTenant', (t) =>
  t.field({
    type: CreateTenantPayload,
    description: 'Makes an issuer, with its signing keys and its first API key.',
    extensions: { ...allow.signUp, cost: COST.keys },
    args: { input: t.arg({ type: CreateTenantInput, required: true, description: 'The tenant.' }) },
    async resolve(_, { input }, context) {
      const { tenants } = context.platform.directory;
      if (context.principal.role === 'operator') return tenants.create(input, authorOf(context));
      await admitOpenSignUp(context);
      return tenants.signUp(input, authorOf(context));
    },
  }),
);
