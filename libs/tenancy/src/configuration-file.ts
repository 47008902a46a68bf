import { z } from 'zod';
import { changedFields, InputError, isRecord, line, parseFields, setOf } from '@grantlog/input';
import type { ClientSettings } from './clients/client.ts';
import type { Api, TenantSettings } from './tenants/tenant.ts';
import { parseApi } from './apis.ts';
import { clientId, parseClientSettings } from './clients/settings.ts';
import type { LifetimeLimits } from './token-policy.ts';
import { keptByFile } from './tenants/branding.ts';
import { claimedDomain } from './tenants/domains.ts';
import { parseTenantSettings, withoutUnsetSettings } from './tenants/settings.ts';

const SAFEGUARDS = ['profile', 'requireSecondFactor'] as const;
type Safeguard = (typeof SAFEGUARDS)[number];

export interface ConfiguredClient {
  id: string;
  /** Absent leaves a client as it is, so that a file cannot undo an emergency by saying nothing. */
  disabled?: boolean | undefined;
  /**
   * In place of `settings.allowedGroupIds`: ids, or under `allowedGroups` names as well. Absent
   * leaves them too, so that a file cannot open a client to everyone by saying nothing.
   */
  allowedGroups?:
    { field: 'allowedGroups' | 'allowedGroupIds'; references: readonly string[] } | undefined;
  settings: ClientSettings;
  /** The safeguards that the file does not name. It may be older than they are, so they stay. */
  keeps?: readonly Safeguard[];
}

/** What a configuration file asks for. A list that is absent is not managed by the file. */
export interface Configuration {
  tenant: TenantSettings;
  apis?: Api[] | undefined;
  /** These two are checked by the rules for accounts. */
  roles?: unknown[] | undefined;
  groups?: unknown[] | undefined;
  clients?: ConfiguredClient[] | undefined;
  domains?: string[] | undefined;
  /** Checked against the stored server, whose password it may keep. Null removes that. */
  mailServer?: unknown;
}

const file = z.strictObject({
  version: z.literal(1, 'must be 1').optional(),
  tenant: z.custom<Record<string, unknown>>(isRecord, 'must be an object').default({}),
  apis: z.array(z.unknown()).max(1000).optional(),
  roles: z.array(z.unknown()).max(1000).optional(),
  groups: z.array(z.unknown()).max(10_000).optional(),
  clients: z.array(z.unknown()).max(2000).optional(),
  domains: setOf(claimedDomain, 100).optional(),
  mailServer: z.unknown().optional(),
});

const groupReferences = setOf(line(200), 100).optional();

const entry = z.looseObject({
  id: clientId,
  disabled: z.boolean().optional(),
  allowedGroups: groupReferences,
  allowedGroupIds: groupReferences,
  secret: z.never('does not belong in a configuration file').optional(),
});

/** Gives an `InputError` of `work` the path at which its input lies. */
function at<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error.under(path) : error;
  }
}

/** Refuses an entry whose `key` an earlier one has. */
export function parseList<T>(
  name: string,
  entries: unknown[] | undefined,
  key: keyof T & string,
  parse: (entry: unknown) => T,
  identityOf = (parsed: T): unknown => parsed[key],
): T[] | undefined {
  const seen = new Set<unknown>();
  return entries?.map((input, index) =>
    at(`${name}.${index}`, () => {
      const parsed = parse(input);
      if (seen.has(identityOf(parsed))) throw new InputError(key, 'is listed twice');
      seen.add(identityOf(parsed));
      return parsed;
    }),
  );
}

/**
 * A setting that the file names is replaced as a whole, and the others stay. So does each field of
 * `signIn`, or naming one way in would turn on the others that a new tenant has.
 */
function parseTenant(
  current: TenantSettings,
  tenant: Record<string, unknown>,
  limits: LifetimeLimits,
): TenantSettings {
  const kept = Object.entries(current).filter(([name]) => !Object.hasOwn(tenant, name));
  // A file that was written before this field existed must not turn the expiry of clients back on.
  const { unusedClientSeconds } = current.registration;
  const { signIn } = current;
  const branding = keptByFile(current.branding);
  const base = {
    registration: { unusedClientSeconds },
    signIn,
    branding,
    ...Object.fromEntries(kept),
  };
  return parseTenantSettings(base, tenant, limits);
}

function allowedGroupsOf(
  names: string[] | undefined,
  ids: string[] | undefined,
): ConfiguredClient['allowedGroups'] {
  if (names && ids) throw new InputError('allowedGroupIds', 'cannot be set with allowedGroups');
  if (names) return { field: 'allowedGroups', references: names };
  return ids && { field: 'allowedGroupIds', references: ids };
}

export function parseConfiguration(
  current: TenantSettings,
  input: unknown,
  limits: LifetimeLimits,
): Configuration {
  const { tenant, apis, roles, groups, clients, domains } = parseFields(file, input);
  return {
    tenant: at('tenant', () => parseTenant(current, tenant, limits)),
    apis: parseList('apis', apis, 'resource', (api) => parseApi({}, api, limits)),
    roles,
    groups,
    domains,
    mailServer: isRecord(input) ? input.mailServer : undefined,
    clients: parseList('clients', clients, 'id', (client) => {
      const { id, disabled, allowedGroups, allowedGroupIds, ...rest } = parseFields(entry, client);
      return {
        id,
        disabled,
        allowedGroups: allowedGroupsOf(allowedGroups, allowedGroupIds),
        settings: parseClientSettings({}, rest, limits),
        keeps: SAFEGUARDS.filter((name) => isRecord(client) && !(name in client)),
      };
    }),
  };
}

/** The settings that a file gives to a client that exists. */
export function settingsOver(
  stored: ClientSettings,
  { settings, keeps = [] }: ConfiguredClient,
  limits: LifetimeLimits,
): ClientSettings {
  const kept = keeps.filter((name) => settings[name] !== stored[name]);
  if (kept.length === 0) return settings;
  const safeguards = Object.fromEntries(kept.map((name) => [name, stored[name]]));
  return parseClientSettings({}, { ...settings, ...safeguards }, limits);
}

/** The names of a file's fields that hold a number or a boolean, as their defaults show. */
export function typedFields(): Map<string, 'number' | 'boolean'> {
  const limits = { maxAccessTokenSeconds: 1, maxGrantSeconds: 1 };
  const typed = new Map<string, 'number' | 'boolean'>();
  function collect(group: object): void {
    for (const [name, value] of Object.entries(group)) {
      const type = typeof value;
      if (type === 'number' || type === 'boolean') typed.set(name, type);
      else if (isRecord(value)) collect(value);
    }
  }
  collect({ version: 1, disabled: false, logoOnly: false, port: 1 });
  collect(parseTenantSettings({}, { name: 'Any' }, limits));
  collect(parseClientSettings({}, { name: 'Any', grantTypes: [] }, limits));
  return typed;
}

function clientEntry(
  { id, disabled, allowedGroups, settings }: ConfiguredClient,
  defaults: ClientSettings,
  limits: LifetimeLimits,
): object {
  const shown = ['name', 'type', 'grantTypes', ...changedFields(defaults, settings)];
  const fields = Object.entries(parseClientSettings({}, settings, limits));
  return {
    id,
    ...Object.fromEntries(fields.filter(([name]) => shown.includes(name))),
    ...(allowedGroups && { [allowedGroups.field]: allowedGroups.references }),
    ...(disabled && { disabled }),
  };
}

/** A document's `clients`, or a part of them. */
export function clientEntries(
  clients: readonly ConfiguredClient[],
  limits: LifetimeLimits,
): object[] {
  const defaults = parseClientSettings({}, { name: 'Any', grantTypes: [] }, limits);
  return clients.map((client) => clientEntry(client, defaults, limits));
}

/**
 * The document that `parseConfiguration` reads, with a client's defaults left out. Parsing puts
 * the fields, which Postgres stores by length, back in the order in which they are documented.
 */
export function configurationDocument(
  { tenant, apis, roles, groups, clients, domains, mailServer }: Configuration,
  limits: LifetimeLimits,
  withSignIn = true,
): object {
  return {
    version: 1,
    tenant: withoutUnsetSettings(parseTenantSettings({}, tenant, limits), { withSignIn }),
    apis: apis?.map((api) => parseApi({}, api, limits)),
    ...(roles && { roles }),
    ...(groups && { groups }),
    ...(domains && { domains }),
    ...(mailServer !== undefined && { mailServer }),
    clients: clients && clientEntries(clients, limits),
  };
}
