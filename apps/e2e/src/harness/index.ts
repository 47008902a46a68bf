import type { Cluster } from '@grantlog/local';
import { allMailIn, mailIn, type Mail } from './mailbox.ts';
import { postGraphql, type GraphqlAnswer } from './requests.ts';
import { parseServer } from './server.ts';
import { createTenantOn, type TestTenant } from './tenant.ts';

export { runCli, spawnCli } from './cli.ts';
export { giveDomain, moveIssuer } from './domains.ts';
export { startEmbedded } from './embedded.ts';
export { createTenantOn, type TestTenant } from './tenant.ts';
export { waitFor } from './wait-for.ts';

// Set by jest/environment.js.
declare global {
  var sharedServer: string | undefined;
  var sharedCluster: Cluster | undefined;
}

if (!globalThis.sharedServer) throw new Error('Only e2e, embedded and cluster tests have a server');

/** The server that every test file of this mode shares. */
export const server = parseServer(globalThis.sharedServer);

export function graphql(
  key: string | undefined,
  query: string,
  variables?: object,
): Promise<GraphqlAnswer> {
  return postGraphql(server.url, key, query, variables);
}

export function createTenant(input?: object): Promise<TestTenant> {
  return createTenantOn(server, input);
}

/** Waits for the next message that the shared server sends to a recipient, with such a subject. */
export function mailTo(recipient: string, subject?: RegExp): Promise<Mail> {
  return mailIn(server.mailFolder ?? '', recipient, subject);
}

/** All that the shared server has sent to a recipient so far. */
export function allMailTo(recipient: string): Promise<Mail[]> {
  return allMailIn(server.mailFolder ?? '', recipient);
}

/** The shared cluster's processes. A test leaves them as it found them. */
export function sharedCluster(): Cluster {
  if (!globalThis.sharedCluster) throw new Error('Only *.serial.cluster.test.ts has the cluster');
  return globalThis.sharedCluster;
}
