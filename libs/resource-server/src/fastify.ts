import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import type { ResourceServerOptions } from './options.ts';
import { createResourceServer } from './resource-server.ts';
import { checkRequirement, type SignInRequirement } from './sign-in-requirement.ts';
import type { VerifiedToken } from './verified-token.ts';

type Guard = (request: FastifyRequest, reply: FastifyReply) => Promise<FastifyReply | undefined>;

declare module 'fastify' {
  interface FastifyInstance {
    /** A `preValidation` or `preHandler` hook that needs a token with all of these scopes. */
    requireToken(...scopes: string[]): Guard;
    /** The same, for a token whose user signed in strongly or recently enough. */
    requireToken(signIn: SignInRequirement, ...scopes: string[]): Guard;
  }
  interface FastifyRequest {
    /** The token that `requireToken` accepted. Reading it on an unguarded route throws. */
    readonly token: VerifiedToken;
  }
}

async function plugin(app: FastifyInstance, options: ResourceServerOptions): Promise<void> {
  const { check, metadata } = createResourceServer(options);
  const accepted = new WeakMap<FastifyRequest, VerifiedToken>();

  app.decorateRequest('token', {
    getter(this: FastifyRequest): VerifiedToken {
      const token = accepted.get(this);
      if (!token) throw new Error('request.token needs the requireToken hook on this route');
      return token;
    },
  });

  const guard =
    (scopes: string[], signIn?: SignInRequirement): Guard =>
    async (request, reply) => {
      const { method, originalUrl: url, headers, body, raw } = request;
      const parts = { method, url, headers, rawHeaders: raw.rawHeaders, body };
      const result = await check(parts, scopes, signIn);
      reply.headers(result.headers);
      if (result.ok) {
        accepted.set(request, result.token);
        return undefined;
      }
      if (result.cause) request.log.warn({ err: result.cause }, 'The token could not be checked');
      return reply.code(result.status).send(result.body);
    };

  // One name for both: a second decorator could clash with one that an app already has.
  app.decorate('requireToken', (...args: [(SignInRequirement | string)?, ...string[]]): Guard => {
    const [first, ...scopes] = args;
    if (args.length === 0) return guard([]);
    if (typeof first === 'string') return guard([first, ...scopes]);
    if (first === undefined) throw new TypeError('requireToken was given undefined');
    checkRequirement(first);
    return guard(scopes, first);
  });

  if (metadata) {
    app.get(metadata.path, (_request, reply) =>
      reply.header('access-control-allow-origin', '*').send(metadata.document),
    );
  }
}

/** Adds `requireToken` and `request.token` to the scope that registers it, and serves metadata. */
export const grantlog: FastifyPluginAsync<ResourceServerOptions> = Object.assign(plugin, {
  [Symbol.for('skip-override')]: true,
});
