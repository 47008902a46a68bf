import type { Prisma, Row } from '@grantlog/database';
import {
  DEFAULT_UNUSED_CLIENT_SECONDS,
  PASSWORD_ONLY,
  withinLimits,
  withoutUnsetSettings,
} from '@grantlog/tenancy';
import type { Quotas, SignInPolicy, TenantSettings } from '@grantlog/tenancy';
import type { Limits } from '../context.ts';
import { listed, type Listed } from '../paging.ts';
import { asJson, stored } from '../rows.ts';

const MAX_APIS = 100;
const MAX_API_KEYS = 100;

export interface TenantRecord extends TenantSettings, Listed {
  id: string;
  slug: string;
  version: number;
  suspended: boolean;
  issuerDomain: string | undefined;
  /** The tenant's own, or else the operator's defaults. */
  quotas: Quotas;
  ownQuotas: Partial<Quotas>;
  defaultQuotas: Quotas;
  userCount: number;
  subSalt: Uint8Array;
}

/** A tenant's row, for SQL that calls its table `t`. */
export const TENANT_COLUMNS = `t.id, t.slug, t.version, t.epoch, t.suspended, t.settings, t.quotas,
  t.document_epoch AS "documentEpoch", t.user_count AS "userCount", t.created_at AS "createdAt",
  t.sealed_secret AS "encryptedSecret", t.sealed_previous_secrets AS "encryptedPreviousSecrets",
  t.unused_client_seconds AS "unusedClientSeconds", t.api_epoch AS "apiEpoch",
  t.access_version AS "accessVersion", t.sign_in AS "signIn",
  t.mail_server AS "mailServer", t.mail_inbox AS "mailInbox",
  t.issuer_domain AS "issuerDomain", t.issuer_epoch AS "issuerEpoch",
  t.sub_salt AS "subSalt"`;

type StoredSettings = Omit<TenantSettings, 'restrictedScopes' | 'signIn'> & Partial<TenantSettings>;

export function tenantSettingsOf(row: Row.Tenant, limits: Limits): TenantSettings {
  const settings = withinLimits(stored<StoredSettings>(row.settings), limits);
  const unusedClientSeconds = row.unusedClientSeconds ?? DEFAULT_UNUSED_CLIENT_SECONDS;
  return {
    ...settings,
    restrictedScopes: settings.restrictedScopes ?? [],
    tokens: withinLimits(settings.tokens, limits),
    registration: { ...settings.registration, unusedClientSeconds },
    signIn: { ...PASSWORD_ONLY, ...stored<Partial<SignInPolicy> | null>(row.signIn) },
  };
}

/** Replicas of the first release refuse a field of the JSON that they do not know. */
export function settingsColumns(settings: TenantSettings): {
  settings: Prisma.InputJsonObject;
  unusedClientSeconds: number;
  signIn: Prisma.InputJsonObject;
} {
  const { unusedClientSeconds, ...registration } = settings.registration;
  return {
    settings: asJson({ ...withoutUnsetSettings(settings, { withSignIn: false }), registration }),
    unusedClientSeconds,
    signIn: asJson(settings.signIn),
  };
}

function defaultQuotasOf(limits: Limits): Quotas {
  const { maxClients, maxUsers, oauthRequestsPerSecond, apiRequestsPerSecond } = limits;
  return {
    maxClients,
    maxUsers,
    maxApis: MAX_APIS,
    maxApiKeys: MAX_API_KEYS,
    oauthRequestsPerSecond,
    apiRequestsPerSecond,
  };
}

export function quotasOf(row: Row.Tenant, limits: Limits): Quotas {
  return { ...defaultQuotasOf(limits), ...stored<Partial<Quotas>>(row.quotas) };
}

export function subSaltOf(row: Row.Tenant): Uint8Array {
  return Buffer.from(row.subSalt);
}

export function tenantRecordOf(row: Row.Tenant, limits: Limits): TenantRecord {
  const { id, slug, version, suspended, userCount } = row;
  return {
    ...tenantSettingsOf(row, limits),
    ...listed(row),
    ...{ id, slug, version, suspended, userCount },
    issuerDomain: row.issuerDomain ?? undefined,
    quotas: quotasOf(row, limits),
    ownQuotas: stored<Partial<Quotas>>(row.quotas),
    defaultQuotas: defaultQuotasOf(limits),
    subSalt: subSaltOf(row),
  };
}
