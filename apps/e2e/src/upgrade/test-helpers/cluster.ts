import { startCluster } from '@grantlog/local';
import { expect } from '@jest/globals';
import { runCli } from '../../harness/cli.ts';
import { dnsSettings } from '../../harness/domains.ts';
import { TODAY } from '../build.ts';
import { SETTINGS } from '../server.ts';

export const startReleased = async ({ bundle }, replicas = 1) =>
  startCluster({ bundle, replicas, env: { ...SETTINGS, ...(await dnsSettings()) } });

export async function migrate({ env }) {
  expect(await runCli(['migrate'], env)).toMatchObject({ code: 0 });
}

/** Resolves when today's build is ready in the replica's place. */
export function upgrade(replica) {
  replica.useBundle(TODAY.bundle);
  return replica.restart();
}
