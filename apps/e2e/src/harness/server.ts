import { z } from 'zod';

const urls = z.array(z.string());

const description = z.object({
  mode: z.enum(['embedded', 'cluster']),
  url: z.string(),
  operatorKey: z.string(),
  masterKey: z.string(),
  databaseUrl: z.string(),
  /** Empty in the embedded mode, as is `redisUrl`. */
  kafkaBrokers: urls,
  redisUrl: z.string(),
  /** Each app's own addresses, behind the gateway. */
  replicas: z.record(
    z.enum(['authorize', 'token', 'introspection', 'projection', 'tenant-api']),
    urls,
  ),
  logFiles: urls,
  /** Where a shared server's mail arrives. */
  mailFolder: z.string().optional(),
  /** The server's settings, for a command that is to work on the same stores. */
  env: z.record(z.string(), z.string()),
});

export type Server = z.infer<typeof description>;

/** Tests all come from one address, and cannot wait out production's delays. */
export const TEST_SETTINGS = {
  GRANTLOG_OPERATOR_KEY: 'operator-key-for-tests-on-loopback',
  GRANTLOG_MASTER_KEY: 'master-key-for-tests-on-loopback-only',
  GRANTLOG_DEMO: 'false',
  GRANTLOG_DRAIN_SECONDS: '0',
  GRANTLOG_SIGN_IN_FAILURES_PER_ADDRESS: '100000',
  GRANTLOG_REGISTRATIONS_PER_HOUR: '100000',
  GRANTLOG_API_REQUESTS_PER_SECOND: '10000',
  GRANTLOG_OUTBOUND_ALLOWED_RANGES: '127.0.0.1',
  GRANTLOG_JWKS_MAX_AGE_SECONDS: '1',
  GRANTLOG_MAIL_RETRY_SECONDS: '1',
  GRANTLOG_WEBHOOK_RETRY_SECONDS: '1,1,1,1,1',
};

export function parseServer(json: string): Server {
  return description.parse(JSON.parse(json));
}
