import { consoleUrl, unroutedFailure, type Platform } from '@grantlog/service';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { problemPage, buttonLink } from '../views/notices.ts';
import { servePage } from './serve.ts';
import type { Answer, Visit } from './visit.ts';

const ROOT = /^\/(\?|$)/;
const UNDER_ISSUER = /^\/t\/([^/?]*)([^?]*)/;

function answerAt(
  path: string,
  request: FastifyRequest,
  reply: FastifyReply,
  visit: Visit,
): Answer {
  const { base, words, parameters } = visit;
  const language = parameters.get('ui_locales') === undefined ? '' : `?ui_locales=${words.tag}`;
  const account = `${base}/account${language}`;
  if (path === '' || path === '/') return { location: account };

  const { status, code, description, headers = {} } = unroutedFailure(request);
  void reply.headers(headers);
  const details = status !== 404 && { error: { code, message: description } };
  const more = buttonLink(account, words.account.title);
  return { ...problemPage(words, 'notFound', { ...details, more }), status };
}

/** What a browser gets where there is no route. Outside an issuer, the page has no brand. */
export function serveWrongPath(
  platform: Platform,
): (request: FastifyRequest, reply: FastifyReply) => Promise<FastifyReply> {
  const { settings } = platform;
  return async (request, reply) => {
    if (settings.console && request.method === 'GET' && ROOT.test(request.url)) {
      return reply.header('cache-control', 'no-store').redirect(consoleUrl(settings));
    }
    const [, slug = '', path = ''] = UNDER_ISSUER.exec(request.url) ?? [];
    const answer = async (visit: Visit): Promise<Answer> => answerAt(path, request, reply, visit);
    return servePage(platform, { answer, crossSite: true }, slug, request, reply);
  };
}
