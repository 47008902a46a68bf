import type { IncomingMessage, ServerResponse } from 'node:http';
import { UnavailableError, withDeadline } from '@grantlog/runtime';
import { domainNameOf } from '@grantlog/tenancy';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { DomainTable } from '../domain-table.ts';

const LOOKUP_MS = 3000;
const OUTAGE_MS = 5000;
const PROBE = /^\/(healthz|readyz)(\?|$)/;
/** No tenant's domain has these paths, so a host that asks for one is most likely the server's. */
const SERVER_PATH = /^\/(t\/|graphql|console|metrics|domain-check|\.well-known\/[^/]+\/t\/)/;

const outcomes = new WeakMap<IncomingMessage, string | UnavailableError>();

/** The verified domain at which a request arrived. */
export function domainOf({ raw }: FastifyRequest): string | undefined {
  const outcome = outcomes.get(raw);
  return typeof outcome === 'string' ? outcome : undefined;
}

/** Set if an outage kept a request's host from being looked up. */
export function lookupErrorOf({ raw }: FastifyRequest): UnavailableError | undefined {
  const outcome = outcomes.get(raw);
  return typeof outcome === 'string' ? undefined : outcome;
}

/** The name in a Host header (RFC 9110 §7.2), if a tenant could have it. */
export function domainIn(host: string): string | undefined {
  const name = host.replace(/\.?(:\d*)?$/, '').toLowerCase();
  return domainNameOf(name) === name ? name : undefined;
}

/** Every path at a domain becomes one under its tenant's slug, so no other route can be reached. */
export function underSlug(slug: string, target: string): string {
  return `/t/${slug}${target.startsWith('/') ? '' : '/'}${target}`;
}

/** Looks up a request's host before it is routed, which Fastify's own `rewriteUrl` cannot wait for. */
export function routeOwnDomains(
  server: FastifyInstance,
  publicUrl: string,
  table: DomainTable,
): void {
  const usual = new URL(publicUrl).host;
  const usualName = domainIn(usual);
  let failedAtMs = -Infinity;

  async function lookUp(domain: string): Promise<{ slug: string | undefined; sure: boolean }> {
    try {
      const slug = await withDeadline(table.slugOf(domain), LOOKUP_MS, 'The look-up of a host');
      failedAtMs = -Infinity;
      return { slug, sure: true };
    } catch {
      failedAtMs = performance.now();
      return { slug: table.lastSlugOf(domain), sure: false };
    }
  }

  async function resolve(request: IncomingMessage, domain: string, target: string): Promise<void> {
    const isServerPath = SERVER_PATH.test(target);
    // An internal name of the server must not wait for a store that its request does not need.
    const mayWait = !isServerPath || performance.now() - failedAtMs > OUTAGE_MS;
    const lookup = lookUp(domain);
    const { slug, sure } = mayWait ? await lookup : { slug: table.lastSlugOf(domain), sure: false };
    if (slug !== undefined) {
      outcomes.set(request, domain);
      request.url = underSlug(slug, target);
    } else if (!sure && !isServerPath) {
      outcomes.set(request, new UnavailableError('The table of domains cannot be read'));
    }
  }

  server.server.removeAllListeners('request');
  server.server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    const { url = '/' } = request;
    const { host = usual } = request.headers;
    const domain = host === usual || host === usualName ? undefined : domainIn(host);
    if (domain === undefined || domain === usualName || PROBE.test(url)) {
      server.routing(request, response);
    } else {
      void resolve(request, domain, url).then(() => {
        // The hooks wait for the response to close, so they must not begin after it has.
        if (!response.closed) server.routing(request, response);
      });
    }
  });
}
