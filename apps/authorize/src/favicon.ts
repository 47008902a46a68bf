import { issuersOf } from '@grantlog/issuer';
import { callerOf, type Platform } from '@grantlog/service';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { drawnIcon, type Brand } from './views/brand.ts';

const HEADERS = {
  'content-type': 'image/svg+xml',
  'cache-control': 'public, max-age=3600',
  'content-security-policy': "default-src 'none'",
  'x-content-type-options': 'nosniff',
};

const sendIcon = (reply: FastifyReply, brand?: Brand): FastifyReply =>
  reply.headers(HEADERS).send(drawnIcon(brand));

/** A page names its own icon. Browsers ask for these beside anything else, such as JSON. */
export function addFavicons(scope: FastifyInstance, platform: Platform): void {
  scope.get('/favicon.ico', (_request, reply) => sendIcon(reply));
  scope.get<{ Params: { slug: string } }>('/t/:slug/favicon.ico', async (request, reply) => {
    const issuer = await issuersOf(platform).open(request.params.slug, callerOf(request));
    return sendIcon(reply, issuer?.tenant);
  });
}
