import { DAY_SECONDS } from '@grantlog/runtime';
import { LONGEST_LIFETIME_SECONDS } from '@grantlog/tenancy';
import { z } from 'zod';
import * as value from './values.ts';

const { certificates, flag, listOf, oneOf, secret, url, whole } = value;
const MANY = 1_000_000_000;

const server = {
  port: whole(1, 65_535).prefault('4000').describe('The port to listen on.'),
  host: value.host
    .prefault('127.0.0.1')
    .describe(
      'The IP address or host name to listen on. `::` is every IPv4 address, and every IPv6 address if the machine has IPv6.',
    ),
  publicUrl: value.origin
    .optional()
    .describe(
      "The URL at which clients reach Grantlog. Every issuer URL starts with it, except that a tenant's own domain replaces its host. Defaults to the host and port. A cluster requires it, with HTTPS unless the host is loopback.",
    ),
  console: flag
    .prefault('true')
    .describe('Whether the console is served at `/console`, and its cookie and links work.'),
  trustedProxies: listOf(value.ipRange)
    .prefault('')
    .describe(
      'IP addresses or CIDR ranges of the proxies whose `X-Forwarded-For` header is trusted.',
    ),
  gatewayRanges: listOf(value.ipRange)
    .prefault('')
    .describe(
      'Trusted as well as `GRANTLOG_TRUSTED_PROXIES`. Compose sets it to the network of its gateway.',
    ),
  maxConcurrentRequests: whole(1, 1_000_000)
    .prefault('2048')
    .describe('Requests that one process works on at once. Any more get a 503.'),
  drainSeconds: whole(0, 300)
    .prefault('1')
    .describe('How long a process goes on serving after SIGTERM, while `/readyz` answers 503.'),
};

const keys = {
  operatorKey: secret(16)
    .optional()
    .describe('Manages tenants. Required by `tenant-api`; the embedded mode makes its own.'),
  masterKey: secret(32)
    .optional()
    .describe('Encrypts private keys and secrets. Required; the embedded mode makes its own.'),
  previousMasterKeys: listOf(secret(32))
    .prefault('')
    .describe('Other master keys. They decrypt what they encrypted, and encrypt nothing new.'),
};

const embedded = {
  dataDir: z.string().prefault('.grantlog').describe('The folder for data and generated keys.'),
  demo: flag.prefault('true').describe('Whether the first start makes a demo tenant.'),
};

const postgres = {
  databaseUrl: url('postgres', 'postgresql')
    .optional()
    .describe('Required in a cluster. Add `?sslmode=verify-full` for TLS.'),
  databaseCa: certificates.optional().describe('PEM certificates to trust. Turns TLS on.'),
  databasePoolSize: whole(2, 500).prefault('10').describe('Connections per process.'),
};

const redis = {
  redisUrl: value.redisUrl
    .optional()
    .describe(
      'Required in a cluster. `redis://`, `rediss://` for TLS, or `redis+sentinel://user:password@host1:26379,host2:26379/name` (also `rediss+sentinel://`).',
    ),
  redisCa: certificates.optional().describe('PEM certificates to trust.'),
};

const kafka = {
  kafkaBrokers: listOf(value.hostAndPort)
    .prefault('')
    .describe('Required in a cluster. Brokers to start from, as `host:port`.'),
  kafkaTls: flag.prefault('false').describe('Whether to connect with TLS.'),
  kafkaCa: certificates.optional().describe('PEM certificates to trust. Turns TLS on.'),
  kafkaCert: certificates.optional().describe('A PEM client certificate. Turns TLS on.'),
  kafkaKey: z.string().optional().describe("The client certificate's PEM private key."),
  kafkaSaslMechanism: oneOf('plain', 'scram-sha-256', 'scram-sha-512')
    .optional()
    .describe('`plain`, `scram-sha-256` or `scram-sha-512`.'),
  kafkaSaslUsername: z.string().optional().describe('The SASL user.'),
  kafkaSaslPassword: z.string().optional().describe('The SASL password.'),
  topicPrefix: z
    .string()
    .regex(/^[\w.-]{1,100}$/, 'must be up to 100 letters, digits, dots, dashes or underscores')
    .prefault('grantlog')
    .describe('Starts the names of topics and consumer groups, as in `grantlog.tokens.v1`.'),
  topicPartitions: whole(1, 1000).prefault('6').describe('Partitions of a new topic.'),
  topicReplication: whole(1, 9)
    .optional()
    .describe('Copies of a new topic. Defaults to the number of brokers, up to three.'),
  waivedTopicChecks: listOf(
    z.string().regex(/^[a-z]+(\.[a-z]+)+$/, 'must be a list like min.insync.replicas'),
  )
    .prefault('')
    .describe('Topic settings that are not checked, as in `min.insync.replicas`.'),
  skipRecords: listOf(z.string().regex(/^[a-z]+:\d+@\d+$/, 'must be a list like grants:3@1234'))
    .prefault('')
    .describe('Records that the projection skips, as in `grants:3@1234`.'),
};

const lifetimes = {
  maxAccessTokenSeconds: whole(3600, LONGEST_LIFETIME_SECONDS)
    .prefault(String(DAY_SECONDS))
    .describe('The longest life that a tenant may give an access token.'),
  maxGrantSeconds: whole(DAY_SECONDS, LONGEST_LIFETIME_SECONDS)
    .prefault(String(90 * DAY_SECONDS))
    .describe('The longest life that a tenant may give a refresh token or a session.'),
  topicRetentionDays: whole(1, 36_500)
    .optional()
    .describe(
      'The least time that the log keeps an event. It always outlasts the lifetimes above.',
    ),
  auditRetentionDays: whole(1, 36_500)
    .prefault('90')
    .describe('How long the audit index keeps an event.'),
  jwksMaxAgeSeconds: whole(1, DAY_SECONDS)
    .prefault('300')
    .describe('How long a JWKS may be cached. A key is published this long before it signs.'),
};

const limits = {
  signInFailuresPerAccount: whole(1, MANY)
    .prefault('10')
    .describe('Failed sign-ins to one account before it is throttled.'),
  signInFailuresPerAddress: whole(1, MANY)
    .prefault('100')
    .describe('Failed sign-ins from one IP address, in one tenant, before it is throttled.'),
  linkRequestsPerAddress: whole(1, MANY)
    .prefault('60')
    .describe('Mailed links of one kind that one IP address may ask a tenant for in an hour.'),
  linkRequestsPerTenant: whole(1, MANY)
    .prefault('2000')
    .describe("Mailed links of one kind that a tenant's pages may be asked for in an hour."),
  oauthRequestsPerSecond: whole(1, MANY)
    .prefault('20000')
    .describe("A tenant's default rate on the OAuth endpoints, on each replica."),
  apiRequestsPerSecond: whole(1, MANY)
    .prefault('200')
    .describe("A tenant's default rate on the tenant API, on each replica."),
  maxClients: whole(1, MANY).prefault('10000').describe("A tenant's default quota of clients."),
  maxUsers: whole(1, MANY).prefault('1000000').describe("A tenant's default quota of users."),
  openSignUp: flag.prefault('false').describe('Whether `createTenant` works with no key.'),
  signUpsPerHour: whole(1, MANY)
    .prefault('10')
    .describe('Open sign-ups an hour from one IP address.'),
  registrationsPerHour: whole(1, MANY)
    .prefault('30')
    .describe('Open client registrations an hour from one IP address, in one tenant.'),
};

const outbound = {
  dnsServers: listOf(value.dnsServer)
    .prefault('')
    .describe(
      "The DNS servers to ask for the TXT record that proves a tenant's domain, as in `192.0.2.53` or `[2001:db8::53]:5353`. Defaults to the system's.",
    ),
  outboundAllowedRanges: listOf(value.ipRange)
    .prefault('')
    .describe(
      'Private IP addresses or CIDR ranges that may be reached, also over plain HTTP, by the URL of a webhook, a back-channel logout, a JWKS or a client metadata document.',
    ),
  outboundCa: certificates.optional().describe('Further PEM certificates to trust.'),
  webhookRetrySeconds: listOf(whole(1, 7 * DAY_SECONDS))
    .prefault('5,60,300,1800,7200,18000,36000,36000')
    .describe('The wait before each new try of a webhook or a back-channel logout.'),
};

const mail = {
  smtpUrl: value.smtpUrl
    .optional()
    .describe(
      'The mail server of tenants that have none of their own: `smtp://user:password@host:587` for STARTTLS, or `smtps://` for TLS. Add `?security=none` to send in plain text. Give it to every service.',
    ),
  smtpCa: certificates.optional().describe('Further PEM certificates to trust for that server.'),
  mailFrom: value.mailbox
    .optional()
    .describe(
      "The sender on that server, as `id@example.com` or `Example <id@example.com>`. With no name, each tenant's name is shown.",
    ),
  mailPerHour: whole(1, MANY)
    .prefault('1000')
    .describe('Messages that one tenant may send through that server in an hour. More wait.'),
  mailRetrySeconds: listOf(whole(1, DAY_SECONDS))
    .prefault('2,5,10,20,30,60,60,60,120,300')
    .describe('The wait before each new try of a message. The last repeats until it expires.'),
};

const watching = {
  logLevel: oneOf('debug', 'info', 'warn', 'error', 'silent')
    .prefault('info')
    .describe('`debug` (a line for each request), `info`, `warn`, `error` or `silent`.'),
  logFormat: oneOf('auto', 'json', 'text')
    .prefault('auto')
    .describe('`json`, `text`, or `auto` for text on a terminal and JSON elsewhere.'),
  otlpEndpoint: url('https', 'http')
    .optional()
    .describe('An OTLP/HTTP collector, such as `http://collector:4318`. Turns tracing on.'),
  traceSampleRatio: value.fraction.prefault('1').describe('The share of requests to trace.'),
};

export const settingGroups = {
  Server: server,
  Keys: keys,
  'Embedded mode': embedded,
  Postgres: postgres,
  Redis: redis,
  Kafka: kafka,
  'Lifetimes and retention': lifetimes,
  'Rates and quotas': limits,
  'Outbound requests': outbound,
  Mail: mail,
  'Logs and traces': watching,
};

export const settingsSchema = z.object({
  ...server,
  ...keys,
  ...embedded,
  ...postgres,
  ...redis,
  ...kafka,
  ...lifetimes,
  ...limits,
  ...outbound,
  ...mail,
  ...watching,
});

export interface Settings extends z.output<typeof settingsSchema> {
  /** With no slash at the end. */
  publicUrl: string;
}

/** `databaseUrl` is read from `GRANTLOG_DATABASE_URL`. */
export function variableOf(key: string): string {
  return `GRANTLOG_${key.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** A tenant's issuer identifier. A domain of its own takes the public URL's scheme and port. */
export function issuerUrl(
  { publicUrl }: Pick<Settings, 'publicUrl'>,
  { slug, issuerDomain }: { slug: string; issuerDomain?: string | undefined },
): string {
  if (issuerDomain === undefined) return `${publicUrl}/t/${slug}`;
  const scheme = publicUrl.slice(0, publicUrl.indexOf(':'));
  return `${scheme}://${issuerDomain}${/:\d+$/.exec(publicUrl)?.[0] ?? ''}`;
}

/** A ticket goes in the fragment, which a browser sends to no server and in no Referer. */
export function consoleUrl({ publicUrl }: Pick<Settings, 'publicUrl'>, ticket?: string): string {
  return `${publicUrl}/console${ticket === undefined ? '' : `#ticket=${ticket}`}`;
}
