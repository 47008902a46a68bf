import { isUtf8 } from 'node:buffer';
import { callerOf, failureOf, type Platform } from '@grantlog/service';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { GraphQLError, type GraphQLSchema } from 'graphql';
import { z } from 'zod';
import { consoleBrowserOf } from '../console/browser.ts';
import type { Context } from '../graphql/context.ts';
import { failure, unavailable } from '../graphql/errors.ts';
import { MAX_BODY_BYTES } from '../graphql/limits.ts';
import { createOperationTurns } from '../graphql/turns.ts';
import { createGraphqlServer } from '../graphql/yoga.ts';
import { createAdmission, senderOf } from './admission.ts';
import { sendGraphiql, wantsGraphiql } from './graphiql.ts';

const httpHints = z
  .object({ status: z.number(), headers: z.record(z.string(), z.string()).optional() })
  .catch({ status: 500 });

/** A refusal that comes before GraphQL has run still has GraphQL's shape. */
function refuse(reply: FastifyReply, error: GraphQLError, status?: number): FastifyReply {
  const { http, ...extensions } = error.extensions;
  const hints = httpHints.parse(http);
  return reply
    .code(status ?? hints.status)
    .headers(hints.headers ?? {})
    .send({ errors: [{ message: error.message, extensions }] });
}

function forwarded({ method, headers, body }: FastifyRequest): RequestInit {
  const contentType = (headers['content-type'] ?? '').toLowerCase().replace(/\s+;/, ';');
  return {
    method,
    headers: { accept: headers.accept ?? '*/*', 'content-type': contentType },
    // The decoder drops a byte-order mark, which some Windows tools send.
    body: method === 'POST' && Buffer.isBuffer(body) ? new TextDecoder().decode(body) : undefined,
  };
}

export function addGraphqlRoute(
  scope: FastifyInstance,
  platform: Platform,
  schema: GraphQLSchema,
): void {
  const yoga = createGraphqlServer(schema, platform.logger);
  const admission = createAdmission(platform);
  const takeTurn = createOperationTurns(platform.settings.databasePoolSize);
  const streams = new Set<AbortController>();

  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );

  scope.setErrorHandler((error, request, reply) => {
    if (error instanceof GraphQLError) return refuse(reply, error);
    const { status, description } = failureOf(error, request, platform.logger);
    if (status === 503) return refuse(reply, unavailable());
    const code = status < 500 ? 'BAD_USER_INPUT' : 'INTERNAL_SERVER_ERROR';
    return refuse(reply, failure(code, description), status);
  });

  // A stream never ends by itself, and its reader resumes from a cursor.
  platform.stopping.addEventListener('abort', () => {
    for (const end of streams) end.abort();
  });

  scope.all('/graphql', { bodyLimit: MAX_BODY_BYTES }, async (request, reply) => {
    reply.headers({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    if (request.method !== 'GET' && request.method !== 'POST') {
      reply.header('allow', 'GET, POST');
      return refuse(reply, failure('BAD_USER_INPUT', 'Use GET or POST'), 405);
    }
    if (wantsGraphiql(request)) return sendGraphiql(request, reply);
    if (Buffer.isBuffer(request.body) && !isUtf8(request.body)) {
      return refuse(reply, failure('BAD_USER_INPUT', 'The body is not UTF-8'), 400);
    }

    const closing = new AbortController();
    reply.raw.once('close', () => {
      streams.delete(closing);
      closing.abort();
    });
    const caller = callerOf(request);
    const browser = consoleBrowserOf(request, platform.settings);
    const { authorization } = request.headers;
    const admitted = await admission({ authorization, browser }, caller);
    const { signal } = closing;
    const query = /\?.*/s.exec(request.url)?.[0] ?? '';
    const url = `http://localhost/graphql${query}`;
    // A subscription's turn ends once its stream is open.
    const response = await takeTurn(senderOf(admitted.principal, caller), signal, async (turn) => {
      const context: Context = { platform, caller, browser, signal, turn, ...admitted };
      return yoga.fetch(url, forwarded(request), context);
    });

    if (browser?.pending.length) reply.header('set-cookie', browser.pending);
    const type = response.headers.get('content-type');
    if (!type) {
      const problem = response.status === 415 ? 'Content-Type' : 'Accept';
      const wanted = 'must be application/json (a subscription accepts text/event-stream)';
      return refuse(reply, failure('BAD_USER_INPUT', `${problem} ${wanted}`), response.status);
    }
    reply.code(response.status).header('content-type', type);
    for (const name of ['allow', 'retry-after']) {
      const value = response.headers.get(name);
      if (value) reply.header(name, value);
    }
    if (type.includes('json')) return reply.send(await response.text());
    if (platform.stopping.aborted) closing.abort();
    if (!closing.signal.aborted) streams.add(closing);
    return reply.header('x-accel-buffering', 'no').send(response.body);
  });
}
