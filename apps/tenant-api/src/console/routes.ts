import { randomBytes } from 'node:crypto';
import { sendFailure, type Platform } from '@grantlog/service';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { readConsoleFiles, type ConsoleFiles } from './files.ts';

const HEADERS = {
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
};

function pageHeaders(nonce: string): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    // The component library writes its variables into style elements.
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    ...HEADERS,
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': policy.join('; '),
    'cache-control': 'no-store',
    // Under no-referrer a browser would send `Origin: null`, and the API would refuse its cookie.
    'referrer-policy': 'same-origin',
    'x-frame-options': 'DENY',
  };
}

function sendNotFound(reply: FastifyReply): void {
  sendFailure(reply, { status: 404, code: 'not_found', description: 'Nothing is at this path' });
}

function acceptsGzip({ headers }: FastifyRequest): boolean {
  return /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(String(headers['accept-encoding']));
}

/** Serves the console's page at every path under /console, and its files. */
export function addConsoleRoutes(scope: FastifyInstance, { settings }: Platform): void {
  if (!settings.console) return;

  // A server that nobody browses never reads them.
  let loaded: Promise<ConsoleFiles> | undefined;
  const files = (): Promise<ConsoleFiles> =>
    (loaded ??= readConsoleFiles().catch((error: unknown) => {
      loaded = undefined;
      throw error;
    }));

  async function sendPage(_request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const { page } = await files();
    const nonce = randomBytes(16).toString('base64');
    return reply.headers(pageHeaders(nonce)).send(page.replaceAll('{nonce}', nonce));
  }
  scope.get('/console', sendPage);
  scope.get('/console/*', sendPage);

  scope.get<{ Params: { '*': string } }>('/console/assets/*', async (request, reply) => {
    const asset = (await files()).assets.get(request.params['*']);
    if (!asset) return sendNotFound(reply);
    reply.type(asset.type).headers({
      ...HEADERS,
      // A file's name holds a hash of its content.
      'cache-control': 'public, max-age=31536000, immutable',
      vary: 'accept-encoding',
    });
    if (!acceptsGzip(request)) return reply.send(asset.plain);
    return reply.header('content-encoding', 'gzip').send(asset.gzipped);
  });
}
