import { sendFailure, type Platform } from '@grantlog/service';
import { domainNameOf } from '@grantlog/tenancy';
import type { FastifyInstance } from 'fastify';

/** A proxy asks here before it gets a certificate for a name, as Caddy's `ask` does. */
export function addDomainCheck(scope: FastifyInstance, { settings, domains }: Platform): void {
  const ownHost = new URL(settings.publicUrl).hostname;
  scope.get<{ Querystring: { domain?: unknown } }>('/domain-check', async ({ query }, reply) => {
    if (typeof query.domain !== 'string') {
      const description = 'The query must have one domain';
      return sendFailure(reply, { status: 400, code: 'invalid_request', description });
    }
    const domain = query.domain === ownHost ? ownHost : domainNameOf(query.domain);
    if (domain === undefined || (domain !== ownHost && !(await domains.slugOf(domain)))) {
      const description = 'No tenant has verified this domain';
      return sendFailure(reply, { status: 404, code: 'not_found', description });
    }
    return reply.header('cache-control', 'no-store').send({ domain });
  });
}
