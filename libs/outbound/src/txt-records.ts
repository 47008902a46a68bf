import { Resolver } from 'node:dns/promises';
import { codeOf } from './outbound-error.ts';

/** The values of a name's TXT records, or the resolver's code for why it cannot say. */
export type TxtAnswer = { values: string[]; error?: undefined } | { values: []; error: string };

// Both mean that the servers answered, and that there is no such record (RFC 2308 §2).
const NO_RECORD = ['ENOTFOUND', 'ENODATA'];
const LIMIT_MS = 6000;

/** Asks these servers, or else the system's. Each look-up has its own resolver, and so no cache. */
export async function lookUpTxt(name: string, servers: readonly string[]): Promise<TxtAnswer> {
  const resolver = new Resolver({ timeout: 2000, tries: 2 });
  if (servers.length > 0) resolver.setServers(servers);
  const timer = setTimeout(() => resolver.cancel(), LIMIT_MS);
  try {
    // A long value comes in several strings (RFC 1035 §3.3.14).
    return { values: (await resolver.resolveTxt(name)).map((strings) => strings.join('')) };
  } catch (error) {
    const code = codeOf(error);
    if (NO_RECORD.includes(code)) return { values: [] };
    return { values: [], error: code === 'ECANCELLED' ? 'ETIMEOUT' : code };
  } finally {
    clearTimeout(timer);
  }
}
