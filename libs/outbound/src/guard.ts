import { isIP, type LookupFunction } from 'node:net';
import { createClassifier } from './ip-addresses.ts';
import { OutboundError } from './outbound-error.ts';
import type { Resolve } from './resolve.ts';

const MAX_URL = 2000;
const SETTING = 'GRANTLOG_OUTBOUND_ALLOWED_RANGES';
const NEEDS_HTTPS = `The URL must use https, unless the operator lists its IP address in ${SETTING}`;

const NEEDS_TLS = `The connection must use TLS, unless the operator lists its IP address in ${SETTING}`;

/** A server that speaks something other than HTTP. An IPv6 address has no brackets. */
export interface Peer {
  host: string;
  port: number;
  /** Whether the caller will send nothing of worth before it has set up TLS. */
  encrypted: boolean;
}

/** The rules for a peer are those of a URL that is as well protected. */
export const protocolOf = ({ encrypted }: Peer): string => (encrypted ? 'https:' : 'http:');

export interface Guard {
  /** What is wrong with a URL, as far as can be told without resolving its host. */
  problemWith(url: string): string | undefined;
  problemWithPeer(peer: Peer): string | undefined;
  /** Gives a socket only IP addresses that were checked, so DNS rebinding cannot swap them. */
  lookupFor(protocol: string): LookupFunction;
}

export function createGuard(allowedRanges: readonly string[], resolve: Resolve): Guard {
  const reachOf = createClassifier(allowedRanges);

  function problemAt(address: string, protocol: string): string | undefined {
    const reach = reachOf(address);
    if (reach === 'refused')
      return `The IP address is not public. The operator can allow it in ${SETTING}`;
    return reach === 'public' && protocol !== 'https:' ? NEEDS_HTTPS : undefined;
  }

  async function checkedAddresses(hostname: string, protocol: string): Promise<readonly string[]> {
    const addresses = await resolve(hostname).catch(() => []);
    const usable = addresses.filter((address) => problemAt(address, protocol) === undefined);
    if (usable.length > 0) return usable;
    // One wording for all causes, so that a tenant cannot list the names of a private network.
    throw new OutboundError(
      'refused',
      `The host name has no IP address that may be reached. A private IP address, or a connection without TLS, needs the operator to list it in ${SETTING}`,
    );
  }

  return {
    problemWith(text) {
      if (text.length > MAX_URL) return `The URL is longer than ${MAX_URL} characters`;
      const url = URL.parse(text);
      if (!url) return 'The URL is not absolute';
      if (url.protocol !== 'https:' && url.protocol !== 'http:') return 'The URL must use https';
      if (url.username || url.password) return 'The URL must not hold a user name or password';
      const host = url.hostname.replace(/^\[|\]$/g, '');
      if (isIP(host)) return problemAt(host, url.protocol);
      return url.protocol === 'http:' && allowedRanges.length === 0 ? NEEDS_HTTPS : undefined;
    },
    problemWithPeer(peer) {
      const plain = !peer.encrypted && allowedRanges.length === 0 ? NEEDS_HTTPS : undefined;
      const problem = isIP(peer.host) ? problemAt(peer.host, protocolOf(peer)) : plain;
      return problem === NEEDS_HTTPS ? NEEDS_TLS : problem;
    },
    lookupFor: (protocol) => (hostname, _options, done) => {
      checkedAddresses(hostname, protocol).then(
        (addresses) =>
          done(
            null,
            addresses.map((address) => ({ address, family: isIP(address) })),
          ),
        (error: Error) => done(error, []),
      );
    },
  };
}
