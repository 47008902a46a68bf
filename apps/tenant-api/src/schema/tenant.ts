import type { TenantRecord } from '@grantlog/directory';
import { issuerUrl } from '@grantlog/service';
import type { Quotas as TenantQuotas } from '@grantlog/tenancy';
import { builder } from '../graphql/builder.ts';
import { payloadOf } from '../graphql/payloads.ts';
import { AddressLogging, RegistrationMode } from './enums.ts';
import { SIGN_IN, SignInPolicy } from './sign-in-policy.ts';
import { TokenPolicy } from './token-policy.ts';

export const TENANT = {
  slug: 'The last part of the issuer URL. It never changes, and has lower-case ASCII letters, digits and inner hyphens.',
  name: 'Shown on the pages.',
  branding: 'How the pages look.',
  logoUrl: 'The URL of the logo.',
  logoOnly: 'Shows the logo without the name beside it, for a logo that spells the name.',
  termsUrl: 'The URL of the terms of service, which every page links to.',
  privacyUrl: 'The URL of the privacy policy, which every page links to.',
  supportUrl: 'Where users get help: the URL of a page, or a `mailto:` URL.',
  color: 'The accent colour, such as `#1a56db`.',
  scopes: 'What the consent page says of each scope.',
  scopeName: 'The scope.',
  scopeDescription: 'What it lets a client do, in words for a user.',
  restrictedScopes: "Scopes that a user's token gets only through a role.",
  tokens: 'Defaults for the tokens of all clients.',
  sessionSeconds: 'How long a user stays signed in.',
  deviceCodeSeconds: 'The life of a device code.',
  addressLogging: "How much of a caller's IP address goes into events.",
  registration: 'Whether and how clients may register themselves.',
  mode: 'Who may register.',
  maxClients: 'How many clients may have registered themselves.',
  registrationScopes: 'What such a client may ask for.',
  metadataDocuments: 'Whether a client_id may be the URL of a client ID metadata document.',
  unusedClientSeconds:
    'How long a client that registered with no initial access token may wait for its first user, before it is deleted. 0 keeps such clients.',
  keyRotationDays: 'How long a key signs before it gets a successor. 0 turns the schedule off.',
};

export const QUOTAS = [
  ['maxClients', 'The most clients.'],
  ['maxUsers', 'The most users.'],
  ['maxApis', 'The most APIs.'],
  ['maxApiKeys', 'The most API keys that are in force.'],
  ['oauthRequestsPerSecond', 'The rate on the OAuth endpoints, on each replica.'],
  ['apiRequestsPerSecond', 'The rate on this API, on each replica.'],
] as const;

const Quotas = builder.objectRef<TenantQuotas>('Quotas').implement({
  description: 'What the operator allows a tenant.',
  fields: (t) =>
    Object.fromEntries(
      QUOTAS.map(([name, description]) => [name, t.exposeInt(name, { description })]),
    ),
});

const OwnQuotas = builder.objectRef<Partial<TenantQuotas>>('OwnQuotas').implement({
  description: "The quotas that are set for one tenant. One that is null follows the server's.",
  fields: (t) =>
    Object.fromEntries(
      QUOTAS.map(([name, description]) => [
        name,
        t.exposeInt(name, { nullable: true, description }),
      ]),
    ),
});

const Branding = builder.objectRef<TenantRecord['branding']>('Branding').implement({
  description: TENANT.branding,
  fields: (t) => ({
    logoUrl: t.exposeString('logoUrl', { nullable: true, description: TENANT.logoUrl }),
    color: t.exposeString('color', { nullable: true, description: TENANT.color }),
    logoOnly: t.boolean({
      description: TENANT.logoOnly,
      resolve: ({ logoOnly }) => logoOnly ?? false,
    }),
    termsUrl: t.exposeString('termsUrl', { nullable: true, description: TENANT.termsUrl }),
    privacyUrl: t.exposeString('privacyUrl', { nullable: true, description: TENANT.privacyUrl }),
    supportUrl: t.exposeString('supportUrl', { nullable: true, description: TENANT.supportUrl }),
  }),
});

const Scope = builder.objectRef<TenantRecord['scopes'][number]>('Scope').implement({
  description: 'A scope as the consent page shows it.',
  fields: (t) => ({
    name: t.exposeString('name', { description: TENANT.scopeName }),
    description: t.exposeString('description', { description: TENANT.scopeDescription }),
  }),
});

const Registration = builder.objectRef<TenantRecord['registration']>('Registration').implement({
  description: TENANT.registration,
  fields: (t) => ({
    mode: t.expose('mode', { type: RegistrationMode, description: TENANT.mode }),
    maxClients: t.exposeInt('maxClients', { description: TENANT.maxClients }),
    scopes: t.exposeStringList('scopes', { description: TENANT.registrationScopes }),
    metadataDocuments: t.exposeBoolean('metadataDocuments', {
      description: TENANT.metadataDocuments,
    }),
    unusedClientSeconds: t.exposeInt('unusedClientSeconds', {
      description: TENANT.unusedClientSeconds,
    }),
  }),
});

// The operator sees this type too, so it leads to none of the tenant's clients, users or events.
export const Tenant = builder.objectRef<TenantRecord>('Tenant').implement({
  description: 'An issuer with its own clients, keys and users.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The `tenantid` of its events. It is never reused.' }),
    slug: t.exposeString('slug', { description: TENANT.slug }),
    name: t.exposeString('name', { description: TENANT.name }),
    issuer: t.string({
      description: 'The issuer identifier, from which a client discovers the rest.',
      resolve: (tenant, _, { platform }) => issuerUrl(platform.settings, tenant),
    }),
    suspended: t.exposeBoolean('suspended', {
      description: 'Whether the operator has suspended it.',
    }),
    branding: t.expose('branding', { type: Branding, description: TENANT.branding }),
    scopes: t.expose('scopes', {
      type: [Scope],
      extensions: { listSize: 5 },
      description: TENANT.scopes,
    }),
    restrictedScopes: t.exposeStringList('restrictedScopes', {
      description: TENANT.restrictedScopes,
    }),
    tokens: t.expose('tokens', { type: TokenPolicy, description: TENANT.tokens }),
    sessionSeconds: t.exposeInt('sessionSeconds', { description: TENANT.sessionSeconds }),
    deviceCodeSeconds: t.exposeInt('deviceCodeSeconds', { description: TENANT.deviceCodeSeconds }),
    addressLogging: t.expose('addressLogging', {
      type: AddressLogging,
      description: TENANT.addressLogging,
    }),
    registration: t.expose('registration', {
      type: Registration,
      description: TENANT.registration,
    }),
    signIn: t.expose('signIn', { type: SignInPolicy, description: SIGN_IN }),
    keyRotationDays: t.exposeInt('keyRotationDays', { description: TENANT.keyRotationDays }),
    quotas: t.expose('quotas', { type: Quotas, description: 'Set by the operator.' }),
    ownQuotas: t.expose('ownQuotas', { type: OwnQuotas, description: 'Those set for it alone.' }),
    defaultQuotas: t.expose('defaultQuotas', {
      type: Quotas,
      description: 'What holds where it has none of its own.',
    }),
    userCount: t.exposeInt('userCount', { description: 'How many users it has.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
  }),
});

export const TenantPayload = payloadOf(Tenant);
