import { settingsSchema, variableOf, type Settings } from './schema.ts';
import { readVariable, SettingsError, type Environment } from './variables.ts';

type Key = keyof Settings;

/** Settings in which the named ones are known to be set. */
export type SettingsWith<K extends Key> = Settings & { [P in K]-?: NonNullable<Settings[P]> };

const KEYS = Object.keys(settingsSchema.shape);
/** Read by the commands that call the tenant API. A server leaves them alone. */
const COMMAND_VARIABLES = ['GRANTLOG_URL', 'GRANTLOG_API_KEY'];

function readText(env: Environment, name: string, mistakes: string[]): string | undefined {
  try {
    return readVariable(env, name);
  } catch (error) {
    mistakes.push(error instanceof Error ? error.message : String(error));
    return undefined;
  }
}

const SET_TOGETHER = [
  ['kafkaSaslMechanism', 'kafkaSaslUsername', 'kafkaSaslPassword'],
  ['kafkaCert', 'kafkaKey'],
  ['smtpUrl', 'mailFrom'],
] as const;

function conflictsIn(settings: Settings, env: Environment): string[] {
  const conflicts = SET_TOGETHER.flatMap((keys) => {
    const given = keys.find((key) => settings[key]);
    if (!given) return [];
    // A file that could not be read has been reported already.
    const unset = keys.filter((key) => !settings[key] && !env[`${variableOf(key)}_FILE`]);
    return unset.map((key) => `${variableOf(key)} is required with ${variableOf(given)}`);
  });
  if (settings.redisCa && settings.redisUrl?.startsWith('rediss') === false) {
    conflicts.push('GRANTLOG_REDIS_CA is set, so GRANTLOG_REDIS_URL must start with rediss');
  }
  for (const key of ['trustedProxies', 'gatewayRanges'] as const) {
    if (settings[key].some((range) => range.endsWith('/0'))) {
      conflicts.push(`${variableOf(key)} must not cover every IP address`);
    }
  }
  return conflicts;
}

/** The host at which this machine reaches a server that listens on `host`. */
export function localHost(host: string): string {
  return host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
}

/** The URL at which this machine reaches a server that listens on `host`. */
export function localUrl({ host, port }: Pick<Settings, 'host' | 'port'>): string {
  const reachable = localHost(host);
  return new URL(`http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`).origin;
}

/**
 * Reads and checks every setting, and throws a `SettingsError` that lists all mistakes.
 * An empty variable counts as unset.
 */
export function loadSettings<K extends Key = never>(
  env: Environment,
  required?: readonly K[],
): SettingsWith<K>;
export function loadSettings(env: Environment, required: readonly string[] = []): Settings {
  const mistakes: string[] = [];
  const texts: Record<string, string | undefined> = {};
  for (const key of KEYS) {
    const name = variableOf(key);
    texts[key] = readText(env, name, mistakes);
    const missing = required.includes(key) && !/[^\s,]/.test(texts[key] ?? '');
    if (missing && !env[`${name}_FILE`]) mistakes.push(`${name} is required`);
  }
  const { data, error } = settingsSchema.safeParse(texts);
  for (const { path, message } of error?.issues ?? []) {
    mistakes.push(`${variableOf(String(path[0]))} ${message}`);
  }
  if (!data) throw new SettingsError(mistakes);

  const settings = {
    ...data,
    publicUrl: data.publicUrl ?? localUrl(data),
    kafkaTls: data.kafkaTls || (data.kafkaCa ?? data.kafkaCert) !== undefined,
  };
  mistakes.push(...conflictsIn(settings, env));
  if (mistakes.length > 0) throw new SettingsError(mistakes);
  return { ...settings, trustedProxies: [...data.trustedProxies, ...data.gatewayRanges] };
}

/** Variables that look like settings and are none, which are most often misspelt. */
export function unknownVariables(env: Environment): string[] {
  const known = new Set([...KEYS.map(variableOf), ...COMMAND_VARIABLES]);
  return Object.keys(env).filter(
    (name) => name.startsWith('GRANTLOG_') && !known.has(name.replace(/_FILE$/, '')),
  );
}
