import { createTenantOn, type Credentials, type TestTenant } from '@grantlog/e2e/driver';
import { SERVICES, startCluster, type Cluster, type Service } from '@grantlog/local';
import { scratchFolder, waitFor } from '@grantlog/local-stores';
import * as calls from './calls.ts';
import type { Pids } from './processes.ts';
import type { Work } from './rounds.ts';
import { loadOf, type Call } from './wrk.ts';

const UNLIMITED = '100000000';
export const SETTINGS = {
  GRANTLOG_DEMO: 'false',
  GRANTLOG_DRAIN_SECONDS: '0',
  GRANTLOG_OAUTH_REQUESTS_PER_SECOND: UNLIMITED,
  GRANTLOG_API_REQUESTS_PER_SECOND: UNLIMITED,
};

/** A running Grantlog, in either mode. */
export interface Target {
  url: string;
  operatorKey: string;
  pids: Pids;
  /** A service's own address, with no gateway in front. */
  originOf(service: Service): string;
}

export interface ClusterTarget extends Target {
  cluster: Cluster;
  /** Where the stores keep their data. */
  folder: string;
  servicePids: Pids;
}

export async function withCluster<T>(use: (target: ClusterTarget) => Promise<T>): Promise<T> {
  const folder = scratchFolder('bench-cluster');
  const cluster = await startCluster({ folder, env: SETTINGS, kafkaFlags: ['-Xms1g', '-Xmx1g'] });
  const { url, operatorKey, replicas, kafka, redis, postgres } = cluster;
  const servicePids = (): Pids =>
    Object.fromEntries(SERVICES.map((name) => [name, replicas[name][0]?.pid ?? 0]));
  try {
    return await use({
      cluster,
      folder,
      url,
      operatorKey,
      originOf: (service) => replicas[service][0]?.url ?? url,
      get servicePids() {
        return servicePids();
      },
      get pids() {
        const stores = {
          kafka: kafka.nodes[0]?.pid ?? 0,
          redis: redis.pid,
          postgres: postgres.pid,
        };
        return { ...servicePids(), ...stores };
      },
    });
  } finally {
    await cluster.stop();
  }
}

/** Waits until token state and the audit index have both reached the end of the log. */
export async function caughtUp({ originOf }: Target): Promise<void> {
  async function isLevel(): Promise<boolean> {
    const metrics = await (await fetch(`${originOf('projection')}/metrics`)).text();
    return ['projection', 'audit'].every((consumer) => {
      const lags = metrics.match(new RegExp(`^grantlog_${consumer}_lag_records.*`, 'gm'));
      return lags?.every((line) => line.endsWith(' 0'));
    });
  }
  await waitFor('the consumers to catch up', isLevel, { intervalMs: 100, limitMs: 600_000 });
}

/** A client of a tenant. */
export interface Caller extends Credentials {
  tenant: TestTenant;
}

export async function newCaller(tenant: TestTenant, input: object): Promise<Caller> {
  const settings = { scopes: [calls.SCOPE], audience: [calls.AUDIENCE], ...input };
  return { tenant, ...(await tenant.createClient(settings)) };
}

export function callTo(caller: Caller, endpoint: string, body: string): Call {
  return calls.callOf(`/t/${caller.tenant.slug}/${endpoint}`, caller, body);
}

export function issueWork(target: Target, callers: Caller[], expected = calls.ISSUED): Work {
  const list = callers.map((caller) => callTo(caller, 'token', calls.CLIENT_CREDENTIALS));
  const load = loadOf(target.originOf('token'), list, expected);
  return { load, pids: target.pids, catchUp: () => caughtUp(target) };
}

/** Issues `count` tokens to the callers in turn, and gives the work of introspecting them. */
export async function introspectWork(
  target: Target,
  callers: Caller[],
  count: number,
): Promise<Work> {
  const list = await calls.many(count, async (index) => {
    const caller = callers[index % callers.length];
    if (!caller) throw new RangeError('There is no client');
    const issue = callTo(caller, 'token', calls.CLIENT_CREDENTIALS);
    const { access_token: token } = await calls.tokensFrom(target.originOf('token'), issue);
    return callTo(caller, 'introspect', `token=${token}`);
  });
  await caughtUp(target);
  return { load: loadOf(target.originOf('introspection'), list, calls.ACTIVE), pids: target.pids };
}

export interface Fixture {
  opaque: Caller;
  jwt: Caller;
  refresh: Work;
  /** Signs a user in with a password, and gives the refresh token. */
  signIn(): Promise<string>;
}

export async function newFixture(target: Target, input: object = {}): Promise<Fixture> {
  const tenant = await createTenantOn(target);
  const opaque = { ...input, accessTokenFormat: 'OPAQUE' };
  const app = await newCaller(tenant, { ...opaque, grantTypes: ['PASSWORD', 'REFRESH_TOKEN'] });
  const { email: username, password } = await tenant.createUser();
  const form = new URLSearchParams({ grant_type: 'password', username, password });
  const origin = target.originOf('token');
  const signIn = async (): Promise<string> =>
    (await calls.tokensFrom(origin, callTo(app, 'token', form.toString()))).refresh_token;
  const load = loadOf(origin, [callTo(app, 'token', calls.REFRESH)], calls.ROTATED);
  return {
    opaque: await newCaller(tenant, opaque),
    jwt: await newCaller(tenant, input),
    refresh: calls.withChains({ load, pids: target.pids, catchUp: () => caughtUp(target) }, signIn),
    signIn,
  };
}
