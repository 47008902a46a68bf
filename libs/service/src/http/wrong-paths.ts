import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

// Java's HTTP client has asked for HTML by default, with these two image types after it.
const PROGRAM = /application\/json|^text\/html, image\/gif, image\/jpeg/i;

const withPages = new WeakSet<FastifyInstance['server']>();

/** Whether a person is looking. */
function wantsPage({ headers: { accept = '' } }: FastifyRequest): boolean {
  return /text\/html/i.test(accept) && !PROGRAM.test(accept);
}

/** Has one app answer browsers where no app has a route. Programs still get JSON. */
export function answerLostBrowsers(
  scope: FastifyInstance,
  handler: (request: FastifyRequest, reply: FastifyReply) => Promise<FastifyReply>,
): void {
  withPages.add(scope.server);
  scope.setNotFoundHandler(handler);
}

export function getsPage(request: FastifyRequest): boolean {
  return withPages.has(request.server.server) && wantsPage(request);
}
