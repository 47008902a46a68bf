import { Refusal, type Parameters } from '@grantlog/grants';
import { callerOf, type Platform } from '@grantlog/service';
import type { Client } from '@grantlog/tenancy';
import type { Fact } from '@grantlog/token-state';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Issuer } from '../issuer.ts';
import { issuersOf } from '../issuers.ts';
import { allowOrigin, clientAllows, preflightHeaders, tenantAllows } from './cors.ts';
import { acceptForms, formOf } from './form.ts';
import { sendError, type Protection } from './refusals.ts';

/** One request to an endpoint of a tenant. */
export interface Call {
  issuer: Issuer;
  parameters: Parameters;
  request: FastifyRequest;
  reply: FastifyReply;
  /** Set once the client is known, which narrows CORS to its own origins. */
  client?: Client | undefined;
}

export interface Endpoint {
  /** Each has the parameter `:slug`. */
  paths: readonly string[];
  methods: readonly ('GET' | 'POST')[];
  protection: Protection;
  /** Facts that the answer will need, to be fetched in one round trip with the tenant. */
  expects?(parameters: Parameters): readonly Fact<unknown>[];
  /** The JSON body, or nothing for an empty one. Throws a `Refusal` to say no. */
  answer(call: Call): Promise<object | undefined> | object;
}

interface Route {
  Params: { slug: string };
}

/** The tenant's own origins apply until the client is known. A failed look-up allows none. */
async function mayRead({ issuer, client }: Call, origin: string): Promise<boolean> {
  return client ? clientAllows(client, origin) : tenantAllows(issuer, origin).catch(() => false);
}

function addRoutes(scope: FastifyInstance, platform: Platform, endpoint: Endpoint): void {
  const { methods, protection } = endpoint;
  const issuers = issuersOf(platform);
  const isPublic = protection === 'none';
  const unknownTenant = (): Refusal => new Refusal('not_found', 'There is no tenant at this URL');

  function errorHandler(error: unknown, { headers }: FastifyRequest, reply: FastifyReply): void {
    // Before the tenant is known an error says nothing about it, so any page may read it.
    if (headers.origin !== undefined && !reply.hasHeader('vary')) allowOrigin(reply, '*');
    sendError(error, reply, protection, platform.logger);
  }

  async function handler(request: FastifyRequest<Route>, reply: FastifyReply): Promise<unknown> {
    const parameters = formOf(request, protection === 'token');
    const expected = endpoint.expects?.(parameters);
    const issuer = await issuers.open(request.params.slug, callerOf(request), expected);
    if (!issuer) throw unknownTenant();
    const call: Call = { issuer, parameters, request, reply, client: undefined };
    if (isPublic) allowOrigin(reply, '*');
    else void reply.header('cache-control', 'no-store').header('pragma', 'no-cache');
    try {
      // An empty body gets no content type: some clients refuse any type but JSON.
      return await endpoint.answer(call);
    } finally {
      const { origin } = request.headers;
      if (origin !== undefined && !isPublic) {
        void reply.header('vary', 'Origin');
        if (await mayRead(call, origin)) allowOrigin(reply, origin);
      }
    }
  }

  async function preflight(request: FastifyRequest<Route>, reply: FastifyReply): Promise<void> {
    const issuer = await issuers.open(request.params.slug, callerOf(request));
    if (!issuer) throw unknownTenant();
    const { origin } = request.headers;
    if (origin !== undefined && (isPublic || (await tenantAllows(issuer, origin)))) {
      allowOrigin(reply.headers(preflightHeaders(request, methods)), isPublic ? '*' : origin);
    }
    await reply
      .code(204)
      .header('allow', [...methods, 'OPTIONS'].join(', '))
      .send();
  }

  for (const url of endpoint.paths) {
    scope.route<Route>({ method: [...methods], url, errorHandler, handler });
    scope.route<Route>({ method: 'OPTIONS', url, errorHandler, handler: preflight });
  }
}

/** Adds protocol endpoints, which all read forms, answer JSON and take part in CORS. */
export function serveEndpoints(
  scope: FastifyInstance,
  platform: Platform,
  endpoints: readonly Endpoint[],
): void {
  acceptForms(scope);
  for (const endpoint of endpoints) addRoutes(scope, platform, endpoint);
}
