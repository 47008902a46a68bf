import { originsOf, type Client } from '@grantlog/tenancy';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import type { Issuer } from '../issuer.ts';

const MAX_ORIGIN = 300;
const HEADER_NAMES = /^[\w\s,-]{1,1000}$/;

const allowedOrigins = new LRUCache<string, true>({ max: 10_000 });
// Kept apart, so that made-up origins cannot push real ones out.
const unknownOrigins = new LRUCache<string, true>({ max: 2000 });

/** Whether any client of the tenant allows the origin. */
export async function tenantAllows({ tenant, platform }: Issuer, origin: string): Promise<boolean> {
  if (origin.length > MAX_ORIGIN || origin === 'null') return false;
  // The clients that metadata documents describe cannot be listed beforehand.
  if (tenant.registration.metadataDocuments) return true;
  const key = `${tenant.id}/${tenant.version}/${origin}`;
  if (allowedOrigins.get(key)) return true;
  if (unknownOrigins.get(key)) return false;
  const allowed = await platform.directory.allowsOrigin(tenant.id, origin);
  (allowed ? allowedOrigins : unknownOrigins).set(key, true);
  return allowed;
}

export function clientAllows(client: Client, origin: string): boolean {
  return originsOf(client).includes(origin);
}

/** Never with credentials: no cookie counts at these endpoints. */
export function allowOrigin(reply: FastifyReply, origin: string): void {
  void reply.headers({
    'access-control-allow-origin': origin,
    'access-control-expose-headers': 'WWW-Authenticate, DPoP-Nonce, Retry-After',
  });
}

export function preflightHeaders(
  { headers }: FastifyRequest,
  methods: readonly string[],
): Record<string, string> {
  // Libraries add headers of their own, and none of them changes what an endpoint does.
  const asked = headers['access-control-request-headers'] ?? '';
  return {
    'access-control-allow-methods': methods.join(', '),
    'access-control-allow-headers': HEADER_NAMES.test(asked)
      ? asked
      : 'authorization, content-type, dpop',
    'access-control-max-age': '600',
    vary: 'Origin, Access-Control-Request-Headers',
  };
}
