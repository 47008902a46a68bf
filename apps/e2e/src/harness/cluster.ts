import { startCluster, type Cluster, type Replica } from '@grantlog/local';
import { dnsSettings } from './domains.ts';
import { TEST_SETTINGS, type Server } from './server.ts';

// The fault suite's users ask for more mail than one IP address may.
const LIMITS = { GRANTLOG_LINK_REQUESTS_PER_ADDRESS: '10000' };

const urlsOf = (replicas: Replica[]): string[] => replicas.map(({ url }) => url);

/** Two replicas of each service that a sign-in or a token passes through. */
export async function startTestCluster(
  settings: Record<string, string> = {},
): Promise<Server & { cluster: Cluster; stop(): Promise<void> }> {
  const cluster = await startCluster({
    replicas: { authorize: 2, token: 2, introspection: 2 },
    env: { ...TEST_SETTINGS, ...LIMITS, ...(await dnsSettings()), ...settings },
    awkward: true,
  });
  const { url, operatorKey, masterKey, databaseUrl, kafkaBrokers, redisUrl, env, replicas } =
    cluster;
  return {
    ...{ url, operatorKey, masterKey, databaseUrl, kafkaBrokers, redisUrl, env, cluster },
    mode: 'cluster',
    replicas: {
      authorize: urlsOf(replicas.authorize),
      token: urlsOf(replicas.token),
      introspection: urlsOf(replicas.introspection),
      projection: urlsOf(replicas.projection),
      'tenant-api': urlsOf(replicas['tenant-api']),
    },
    logFiles: [cluster.gateway, ...Object.values(replicas).flat()].map(({ logFile }) => logFile),
    stop: () => cluster.stop(),
  };
}
