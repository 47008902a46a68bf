import { freeUdpPort, LOOPBACK, withTxtRecords, type TxtRecord } from '@grantlog/local-stores';
import { randomBytes } from 'node:crypto';
import dns from 'node:dns';
import { z } from 'zod';
import type { GraphqlAnswer } from './requests.ts';
import type { Server } from './server.ts';
import type { TestTenant } from './tenant.ts';

const ADD = `mutation ($name: String!) {
  made: addDomain(input: { name: $name }) { domain { url recordName recordValue } }
}`;
const VERIFY = `mutation ($name: String!) {
  made: verifyDomain(input: { name: $name }) { domain { verified lastCheck { message } } }
}`;
const MOVE = `mutation ($domain: String) {
  made: moveIssuer(input: { domain: $domain }) { tenant { issuer } }
}`;

const text = z.string();
const added = z.object({
  domain: z.object({ url: text, recordName: text, recordValue: text }),
});
const verified = z.object({ domain: z.object({ verified: z.literal(true) }) });
const moved = z.object({ tenant: z.object({ issuer: text }) });

function madeBy<T>(payload: z.ZodType<T>, { data, errors }: GraphqlAnswer): T {
  const made = z.object({ made: payload }).safeParse(data).data?.made;
  if (!made) throw new Error(`A mutation answered ${JSON.stringify(errors ?? data)}`);
  return made;
}

/** The system's resolver may send a name under .localhost to a DNS server (RFC 6761 §6.3). */
export function keepLocalhostOnLoopback(): void {
  const { lookup } = dns;
  if (lookup.name === 'lookUpLocally') return;
  function lookUpLocally(hostname: string, ...rest: unknown[]): unknown {
    return Reflect.apply(lookup, dns, [
      /\.localhost$/.test(hostname) ? LOOPBACK : hostname,
      ...rest,
    ]);
  }
  Object.assign(dns, { lookup: lookUpLocally });
}

/** Points a server's look-ups at a loopback port that answers only within `withDns`. */
export async function dnsSettings(): Promise<{ GRANTLOG_DNS_SERVERS: string }> {
  return { GRANTLOG_DNS_SERVERS: `${LOOPBACK}:${await freeUdpPort()}` };
}

/** Lets the server see these TXT records, and no other, while `work` runs. */
export function withDns<T>(
  { env }: Pick<Server, 'env'>,
  records: readonly TxtRecord[],
  work: () => Promise<T>,
): Promise<T> {
  const port = /^127\.0\.0\.1:(\d+)$/.exec(env.GRANTLOG_DNS_SERVERS ?? '')?.[1];
  if (!port) throw new Error('The server was started without dnsSettings()');
  return withTxtRecords(Number(port), records, work);
}

export const newDomainName = (): string => `d-${randomBytes(8).toString('hex')}.localhost`;

/** Claims a domain and proves it. From then on, `fetch` and Chromium reach the tenant at `url`. */
export async function giveDomain(
  server: Pick<Server, 'env'>,
  tenant: Pick<TestTenant, 'graphql'>,
  name = newDomainName(),
): Promise<{ name: string; url: string }> {
  keepLocalhostOnLoopback();
  const { url, recordName, recordValue } = madeBy(
    added,
    await tenant.graphql(ADD, { name }),
  ).domain;
  const verify = (): Promise<GraphqlAnswer> => tenant.graphql(VERIFY, { name });
  madeBy(verified, await withDns(server, [[recordName, recordValue]], verify));
  return { name, url };
}

/** To a verified domain or, with none, back. Gives the tenant with its new `issuer`. */
export async function moveIssuer(tenant: TestTenant, domain?: string): Promise<TestTenant> {
  const { issuer } = madeBy(moved, await tenant.graphql(MOVE, { domain })).tenant;
  return {
    ...tenant,
    issuer,
    post: (path, ...request) => tenant.post(URL.canParse(path) ? path : issuer + path, ...request),
  };
}
