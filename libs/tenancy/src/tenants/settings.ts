import {
  composedLine,
  displayName,
  setOf,
  whole,
  without,
  InputError,
  parseFields,
  parseInput,
  patched,
} from '@grantlog/input';
import { KEY_ALGORITHMS, type KeyAlgorithm } from '@grantlog/keys';
import { DAY_SECONDS } from '@grantlog/runtime';
import { z } from 'zod';
import { branding } from './branding.ts';
import { signInPolicy } from './sign-in-policy.ts';
import type { Quotas, TenantSettings } from './tenant.ts';
import { scopeName } from '../scopes.ts';
import { DEFAULT_TOKEN_POLICY, perLimits, policyOverrides, withinLimits } from '../token-policy.ts';
import type { LifetimeLimits } from '../token-policy.ts';

const MIN_ROTATION_DAYS = 7;
export const DEFAULT_UNUSED_CLIENT_SECONDS = 7 * DAY_SECONDS;

const scopes = z
  .array(z.strictObject({ name: scopeName, description: composedLine(300) }))
  .max(200)
  .superRefine((list, context) => {
    const names = list.map(({ name }) => name);
    const index = names.findIndex((name, at) => names.indexOf(name) < at);
    if (index < 0) return;
    context.addIssue({ code: 'custom', path: [index, 'name'], message: 'is listed twice' });
  });

const UNRESTRICTABLE = new Map([
  ['openid', "cannot be openid: a client's allowedGroupIds decide who may sign in"],
  ['offline_access', "cannot be offline_access: a client's grantTypes decide on refresh tokens"],
]);

const restrictedScope = scopeName.check(without((name: string) => UNRESTRICTABLE.get(name)));

const registration = z.strictObject({
  mode: z.enum(['off', 'token', 'open']).default('off'),
  maxClients: whole(0, 1_000_000).default(100),
  scopes: setOf(scopeName, 100).default(['openid', 'profile', 'email', 'offline_access']),
  metadataDocuments: z.boolean().default(false),
  unusedClientSeconds: whole(0, 365 * DAY_SECONDS).default(DEFAULT_UNUSED_CLIENT_SECONDS),
});

const settingsSchema = perLimits((limits) => {
  const longest = limits.maxGrantSeconds;
  return z.strictObject({
    name: displayName,
    branding: branding.prefault({}),
    scopes: scopes.default([]),
    restrictedScopes: setOf(restrictedScope, 200).default([]),
    tokens: policyOverrides(limits)
      .prefault({})
      .transform((tokens) => ({ ...withinLimits(DEFAULT_TOKEN_POLICY, limits), ...tokens })),
    sessionSeconds: whole(1, longest).default(Math.min(14 * DAY_SECONDS, longest)),
    deviceCodeSeconds: whole(1, 1800).default(600),
    addressLogging: z.enum(['full', 'truncated', 'off']).default('full'),
    registration: registration.prefault({}),
    signIn: signInPolicy.prefault({}),
    keyRotationDays: whole(0, 3650)
      .refine(
        (days) => days === 0 || days >= MIN_ROTATION_DAYS,
        `must be at least ${MIN_ROTATION_DAYS}, or 0 for no schedule`,
      )
      .default(90),
  });
});

/** The settings after a change. See `patched` for what absent and null fields mean. */
export function parseTenantSettings(
  current: object,
  patch: unknown,
  limits: LifetimeLimits,
): TenantSettings {
  const input = patched(current, patch, ['branding', 'tokens', 'registration', 'signIn']);
  const settings = parseInput(settingsSchema(limits), input);
  for (const field of ['accessTokenAlgorithm', 'idTokenAlgorithm'] as const) {
    if (settings.tokens[field] !== 'HS256') continue;
    throw new InputError(
      `tokens.${field}`,
      'can be HS256 only on a client, which holds the secret',
    );
  }
  return settings;
}

/** The first release refuses a field that it does not know, in a row and in a file alike. */
export function withoutUnsetSettings(
  settings: TenantSettings,
  { withSignIn }: { withSignIn: boolean },
): Partial<TenantSettings> {
  const { restrictedScopes, signIn, ...others } = settings;
  return {
    ...others,
    ...(restrictedScopes.length > 0 && { restrictedScopes }),
    ...(withSignIn && { signIn }),
  };
}

const keyAlgorithm = z.enum(KEY_ALGORITHMS);

export function parseKeyAlgorithm(algorithm: unknown): KeyAlgorithm {
  return parseFields(z.object({ algorithm: keyAlgorithm }), { algorithm }).algorithm;
}

const newTenant = z.looseObject({
  slug: z
    .string()
    .regex(
      /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/,
      'must be 1 to 63 lower-case ASCII letters, digits and inner hyphens',
    ),
  signingAlgorithms: setOf(keyAlgorithm, 10)
    .refine((list) => list.length > 0, 'must not be empty')
    .default(['ES256', 'RS256']),
});

export function parseNewTenant(
  input: unknown,
  limits: LifetimeLimits,
): { slug: string; signingAlgorithms: KeyAlgorithm[]; settings: TenantSettings } {
  const { slug, signingAlgorithms, ...rest } = parseFields(newTenant, input);
  const among = (usual: KeyAlgorithm): KeyAlgorithm =>
    signingAlgorithms.includes(usual) ? usual : (signingAlgorithms[0] ?? usual);
  const tokens = {
    ...withinLimits(DEFAULT_TOKEN_POLICY, limits),
    accessTokenAlgorithm: among('ES256'),
    idTokenAlgorithm: among('RS256'),
  };
  return { slug, signingAlgorithms, settings: parseTenantSettings({ tokens }, rest, limits) };
}

const MAX_QUOTA = 1_000_000_000;
const quotas = z
  .strictObject({
    maxClients: whole(0, MAX_QUOTA),
    maxUsers: whole(0, MAX_QUOTA),
    maxApis: whole(0, 1000),
    maxApiKeys: whole(1, MAX_QUOTA),
    oauthRequestsPerSecond: whole(1, MAX_QUOTA),
    apiRequestsPerSecond: whole(1, MAX_QUOTA),
  })
  .partial();

export function parseQuotas(current: Partial<Quotas>, patch: unknown): Partial<Quotas> {
  return parseInput(quotas, patched(current, patch));
}
