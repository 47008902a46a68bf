import type { Actor, Origin } from '@grantlog/events';
import { truncateIp } from '@grantlog/runtime';
import type { Tenant } from '@grantlog/tenancy';
import type { FastifyRequest } from 'fastify';
import { domainOf } from './http/own-domains.ts';

const MAX_USER_AGENT = 256;
/** How a socket that listens on both families names an IPv4 caller (RFC 4291 §2.5.5.2). */
const IPV4_MAPPED = /^::ffff:(?=[\d.]+\.\d+$)/i;

/** Where a request came from. */
export interface Caller {
  requestId: string;
  ip: string;
  userAgent?: string | undefined;
  /** The verified domain that the Host header named, if it named one. */
  domain?: string | undefined;
  /** Set only while tracing is on. */
  traceparent?: string | undefined;
  /** Whether the connection has closed, so that work that waits for its turn can be dropped. */
  hasHungUp?: () => boolean;
}

export function callerOf(request: FastifyRequest): Caller {
  const { id: requestId, headers, traceparent } = request;
  // Checking the chain of proxies parses IP addresses, which is wasted when there is no chain.
  const direct = headers['x-forwarded-for'] === undefined && request.socket.remoteAddress;
  // A connection that is already gone has no IP address, whatever the type says.
  const ip = (direct || request.ip || '').replace(IPV4_MAPPED, '');
  const hasHungUp = (): boolean => request.socket.destroyed;
  const domain = domainOf(request);
  return { requestId, ip, userAgent: headers['user-agent'], domain, traceparent, hasHungUp };
}

/** What an event records of the caller, as far as the tenant allows. */
export function originOf(
  { requestId, ip, userAgent }: Caller,
  actor: Actor,
  logging: Tenant['addressLogging'],
): Origin {
  const shown = logging === 'truncated' ? truncateIp(ip) : ip || undefined;
  return {
    actor,
    requestId,
    address: logging === 'off' ? undefined : shown,
    userAgent: userAgent?.slice(0, MAX_USER_AGENT),
  };
}
