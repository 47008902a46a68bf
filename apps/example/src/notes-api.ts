import { grantlog } from '@grantlog/resource-server/fastify';
import type { ResourceServerOptions } from '@grantlog/resource-server';
import Fastify, { type FastifyInstance } from 'fastify';

/**
 * An API whose routes need the scopes `read` and `publish`. It knows nothing of roles: the tenant
 * restricts `publish`, so only a user whose role gives that scope has it in a token.
 */
export async function notesApi(options: ResourceServerOptions): Promise<FastifyInstance> {
  const app = Fastify();
  await app.register(grantlog, options);

  const publishedAt = new Map<string, string>();

  app.get('/notes', { preValidation: app.requireToken('read') }, ({ token }) => ({
    notes: [`These notes belong to ${token.subject}.`, `They were read by ${token.clientId}.`],
    publishedAt: publishedAt.get(token.subject),
  }));
  app.post('/notes/publish', { preValidation: app.requireToken('publish') }, ({ token }, reply) => {
    publishedAt.set(token.subject, new Date().toUTCString());
    return reply.code(204).send();
  });
  return app;
}
