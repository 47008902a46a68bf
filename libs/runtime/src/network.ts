import ipaddr from 'ipaddr.js';

const LOOPBACK_HOSTS = new Set(['localhost', '127.0.0.1', '[::1]']);

/** Takes a host as `URL.hostname` spells it. */
export function isLoopbackHost(hostname: string): boolean {
  return LOOPBACK_HOSTS.has(hostname);
}

const PRIVATE_RANGES = ['private', 'loopback', 'linkLocal', 'carrierGradeNat', 'uniqueLocal'];
// RFC 6761, RFC 6762 App. G and RFC 8375. None of them is delegated in the public DNS.
const PRIVATE_NAME =
  /^[\w-]+$|\.(?:local|localdomain|localhost|lan|home|corp|internal|intranet|private|test|home\.arpa)\.?$/;

/** Whether a host, as `URL.hostname` spells it, can only be on the network of whoever asks for it. */
export function isPrivateHost(hostname: string): boolean {
  const ip = hostname.replace(/^\[|\]$/g, '');
  if (ipaddr.isValid(ip)) return PRIVATE_RANGES.includes(ipaddr.process(ip).range());
  return PRIVATE_NAME.test(hostname);
}

function network(ip: string, v4Bytes: number, v6Bytes: number): string | undefined {
  if (!ipaddr.isValid(ip)) return undefined;
  const parsed = ipaddr.process(ip);
  const kept = parsed.kind() === 'ipv4' ? v4Bytes : v6Bytes;
  const bytes = parsed.toByteArray().map((byte, index) => (index < kept ? byte : 0));
  return ipaddr.fromByteArray(bytes).toString();
}

/** What throttles count by: an IPv4 address, or the /64 that one IPv6 subscriber holds. */
export function throttledIpOf(ip: string): string {
  return network(ip, 4, 8) ?? 'unknown';
}

/** An IP address cut to its /24 or /48. */
export function truncateIp(ip: string): string | undefined {
  return network(ip, 3, 6);
}
