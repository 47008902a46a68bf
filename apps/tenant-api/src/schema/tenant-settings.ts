import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { AccessTokenFormat, AddressLogging, formatPatch, RegistrationMode } from './enums.ts';
import { SIGN_IN, SignInPolicyInput } from './sign-in-policy.ts';
import { Tenant, TENANT, TenantPayload } from './tenant.ts';
import { POLICY, policyInputs } from './token-policy.ts';

const BrandingInput = builder.inputType('BrandingInput', {
  description: TENANT.branding,
  fields: (t) => ({
    logoUrl: t.string({ description: TENANT.logoUrl }),
    color: t.string({ description: TENANT.color }),
    logoOnly: t.boolean({ description: TENANT.logoOnly }),
    termsUrl: t.string({ description: TENANT.termsUrl }),
    privacyUrl: t.string({ description: TENANT.privacyUrl }),
    supportUrl: t.string({ description: TENANT.supportUrl }),
  }),
});

const ScopeInput = builder.inputType('ScopeInput', {
  description: 'A scope as the consent page shows it.',
  fields: (t) => ({
    name: t.string({ required: true, description: TENANT.scopeName }),
    description: t.string({ required: true, description: TENANT.scopeDescription }),
  }),
});

const TokenPolicyInput = builder.inputType('TokenPolicyInput', {
  description: TENANT.tokens,
  fields: (t) => ({
    accessTokenFormat: t.field({ type: AccessTokenFormat, description: POLICY.accessTokenFormat }),
    ...policyInputs(t),
  }),
});

const RegistrationInput = builder.inputType('RegistrationInput', {
  description: TENANT.registration,
  fields: (t) => ({
    mode: t.field({ type: RegistrationMode, description: TENANT.mode }),
    maxClients: t.int({ description: TENANT.maxClients }),
    scopes: t.stringList({ description: TENANT.registrationScopes }),
    metadataDocuments: t.boolean({ description: TENANT.metadataDocuments }),
    unusedClientSeconds: t.int({ description: TENANT.unusedClientSeconds }),
  }),
});

const UpdateTenantInput = builder.inputType('UpdateTenantInput', {
  description: 'At each level, a field that is absent stays and a null goes back to its default.',
  fields: (t) => ({
    name: t.string({ description: TENANT.name }),
    branding: t.field({ type: BrandingInput, description: TENANT.branding }),
    scopes: t.field({ type: [ScopeInput], description: `${TENANT.scopes} Replaces the list.` }),
    restrictedScopes: t.stringList({
      description: `${TENANT.restrictedScopes} Replaces the list.`,
    }),
    tokens: t.field({ type: TokenPolicyInput, description: TENANT.tokens }),
    sessionSeconds: t.int({ description: TENANT.sessionSeconds }),
    deviceCodeSeconds: t.int({ description: TENANT.deviceCodeSeconds }),
    addressLogging: t.field({ type: AddressLogging, description: TENANT.addressLogging }),
    registration: t.field({ type: RegistrationInput, description: TENANT.registration }),
    signIn: t.field({ type: SignInPolicyInput, description: SIGN_IN }),
    keyRotationDays: t.int({ description: TENANT.keyRotationDays }),
  }),
});

builder.queryField('tenant', (t) =>
  t.field({
    type: Tenant,
    description: "The key's tenant.",
    extensions: allow.readers,
    resolve: (_, _args, context) => tenantOf(context),
  }),
);

builder.mutationFields((t) => ({
  updateTenant: t.field({
    type: TenantPayload,
    description: "Changes the tenant's settings. Tokens already issued keep their lifetimes.",
    extensions: allow.admin,
    args: { input: t.arg({ type: UpdateTenantInput, required: true, description: 'The change.' }) },
    resolve(_, { input }, context) {
      const tokens = input.tokens && {
        ...input.tokens,
        accessTokenFormat: formatPatch(input.tokens.accessTokenFormat),
      };
      const { tenants } = context.platform.directory;
      return tenants.update(tenantOf(context).id, { ...input, tokens }, authorOf(context));
    },
  }),
  rotateTenantSecret: t.field({
    type: TenantPayload,
    description:
      "Replaces the tenant's internal secret. Tokens and sessions stay, and users who have a page open start it again.",
    extensions: allow.admin,
    resolve: (_, _args, context) =>
      context.platform.directory.tenants.rotateSecret(tenantOf(context).id, authorOf(context)),
  }),
  revokeTenantTokens: t.field({
    type: TenantPayload,
    description: 'Revokes every token and session of the tenant. API keys keep working.',
    extensions: allow.admin,
    resolve: (_, _args, context) =>
      context.platform.directory.tenants.revokeAll(tenantOf(context).id, authorOf(context)),
  }),
}));
