import { randomId } from '@grantlog/keys';
import type { Task } from '@grantlog/runtime';
import { fastify, type FastifyInstance } from 'fastify';
import type { Platform } from '../platform.ts';
import { drain, watchConnections } from './drain.ts';
import { failureOf, sendFailure, unroutedFailure } from './failure.ts';
import { listen, requireFreePort } from './listening.ts';
import { observeRequests, type Observers } from './observation.ts';
import { addOperations, type Readiness } from './operations.ts';
import { refuseOverload } from './overload.ts';
import { lookupErrorOf, routeOwnDomains } from './own-domains.ts';
import { getsPage } from './wrong-paths.ts';

type Host = Observers & Pick<Platform, 'stopping' | 'domains'>;

/** A route may set a `bodyLimit` of its own. */
const MAX_BODY_BYTES = 64 * 1024;
const MAX_HEADER_BYTES = 32 * 1024;
const RECEIVE_MS = 15_000;
// Longer than a proxy keeps an idle connection, so that the proxy is the one to close it.
const KEEP_ALIVE_MS = 75_000;
const MAX_CONNECTIONS = 20_000;

function createServer(host: Host): FastifyInstance {
  const { settings, logger } = host;
  const server = fastify({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: RECEIVE_MS,
    keepAliveTimeout: KEEP_ALIVE_MS,
    http: {
      maxHeaderSize: MAX_HEADER_BYTES,
      headersTimeout: RECEIVE_MS,
      connectionsCheckingInterval: 5000,
    },
    pluginTimeout: 0,
    routerOptions: { maxParamLength: 1024 },
    trustProxy: settings.trustedProxies.length > 0 && settings.trustedProxies,
    // The id goes into the audit trail, so a caller cannot choose it.
    genReqId: randomId,
    frameworkErrors: (error, request, reply) =>
      sendFailure(reply, failureOf(error, request, logger)),
  });
  server.server.maxConnections = MAX_CONNECTIONS;
  routeOwnDomains(server, settings.publicUrl, host.domains);
  server.setErrorHandler((error, request, reply) =>
    sendFailure(reply, failureOf(error, request, logger)),
  );
  observeRequests(server, host);
  server.addHook('onRequest', (request, reply, done) => {
    void reply.header('x-request-id', request.id);
    // No sooner: a proxy would open new connections, and those not yet accepted would be reset.
    if (!server.server.listening) reply.raw.setHeader('connection', 'close');
    const lookupError = lookupErrorOf(request);
    if (lookupError) sendFailure(reply, failureOf(lookupError, request, logger));
    else if (request.is404 && !getsPage(request)) sendFailure(reply, unroutedFailure(request));
    else done();
  });
  return server;
}

/**
 * Starts the apps, each in a scope of its own, and listens after `warmUp`. Abort `stopping` before
 * `stop()`, which drains the requests and then ends the apps' background work.
 */
export async function startServer<H extends Host>(
  host: H,
  apps: readonly ((scope: FastifyInstance, host: H) => Promise<Task>)[],
  readiness: Readiness,
  warmUp?: () => Promise<void>,
): Promise<Task> {
  const { settings, metrics } = host;
  // A port that is taken is found before any app has begun its work.
  await requireFreePort(settings);

  const server = createServer(host);
  const connections = watchConnections(server.server);
  const tasks: Task[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(tasks.map((task) => task.stop()));
    await server.close();
  };

  addOperations(server, host, readiness);
  try {
    await server.register(async (bounded) => {
      refuseOverload(bounded, settings.maxConcurrentRequests, metrics);
      for (const app of apps) {
        await bounded.register(async (scope) => void tasks.push(await app(scope, host)));
      }
    });
    await server.ready();
    await warmUp?.();
    if (host.stopping.aborted) return { stop: close };
    await listen(server.server, settings);
  } catch (error) {
    await close();
    throw error;
  }
  return { stop: () => drain(server.server, connections, settings.drainSeconds).then(close) };
}
