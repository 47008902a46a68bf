import { Parameters, Refusal, Throttled } from '@grantlog/grants';
import { issuersOf } from '@grantlog/issuer';
import { callerOf, failureOf, type Platform } from '@grantlog/service';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { wordsFor } from '../language/choice.ts';
import type { Words } from '../language/english.ts';
import { render } from '../views/layout.ts';
import type { Content } from '../views/markup.ts';
import { buttonLink, problemPage } from '../views/notices.ts';
import { form, primaryButton } from '../views/parts.ts';
import { TenantCookies } from './cookies.ts';
import { leadToIssuer, movedPage } from './moved.ts';
import { isForeignPost } from './same-site.ts';
import { EarlyAnswer, type Answer, type Visit } from './visit.ts';

export interface Route {
  method: 'GET' | 'POST';
  path: string;
  answer: (visit: Visit) => Promise<Answer>;
  /** A protocol endpoint, to which a client's site may post. */
  crossSite?: true;
  /** It answers by itself at a URL of the tenant that is not its issuer. */
  anyIssuer?: true;
}

type Page = Omit<Route, 'method' | 'path'>;

const HEADERS = {
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

const visits = new WeakMap<FastifyRequest, Visit>();

const queryOf = ({ url }: FastifyRequest): string => /\?(.*)/s.exec(url)?.[1] ?? '';

function inputOf(request: FastifyRequest): string {
  if (request.method !== 'POST') return queryOf(request);
  return typeof request.body === 'string' ? request.body : '';
}

function wordsOf(request: FastifyRequest): Words {
  const asked = new URLSearchParams(inputOf(request)).get('ui_locales') ?? undefined;
  return visits.get(request)?.words ?? wordsFor(asked, request.headers['accept-language']);
}

function send(request: FastifyRequest, reply: FastifyReply, answer: Answer): FastifyReply {
  const visit = visits.get(request);
  void reply.headers(HEADERS);
  if (visit?.cookies.pending.length) void reply.header('set-cookie', visit.cookies.pending);
  // Never 307, which would post a password on to the client (RFC 9700 §4.12).
  if ('location' in answer) return reply.redirect(answer.location, 303);
  const { html, headers } = render(answer, wordsOf(request), visit?.issuer.tenant);
  return reply
    .code(answer.status ?? 200)
    .headers(headers)
    .send(html);
}

/** Users sign in only at the current issuer, so no code or session is made under another. */
function answerOf(route: Page, visit: Visit, { url }: FastifyRequest): Promise<Answer> | Answer {
  if (visit.issuer.isCurrent || route.anyIssuer) return route.answer(visit);
  const isOwnForm = visit.method === 'POST' && !route.crossSite;
  if (isOwnForm) return movedPage(visit);
  return leadToIssuer(visit, /\/t\/[^/?]*(\/[^?]*)/.exec(url)?.[1] ?? '/');
}

export async function servePage(
  platform: Platform,
  route: Page,
  slug: string,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { method, headers } = request;
  const words = wordsOf(request);
  const issuer = await issuersOf(platform).open(slug, callerOf(request));
  if (!issuer) throw new EarlyAnswer(problemPage(words, 'notFound'));

  const url = new URL(issuer.url);
  const cookies = new TenantCookies(headers.cookie, url);
  const parameters = new Parameters([]);
  const base = issuer.domain ? '' : url.pathname;
  const visit: Visit = { issuer, method, parameters, cookies, base, words };
  // From here on, an error page is in the tenant's name.
  visits.set(request, visit);
  if (issuer.tenant.suspended) throw new EarlyAnswer(problemPage(words, 'suspended'));
  if (method === 'POST' && !route.crossSite && isForeignPost(headers, url)) {
    throw new EarlyAnswer(problemPage(words, 'foreign'));
  }
  visit.parameters = Parameters.parse(inputOf(request));
  return send(request, reply, await answerOf(route, visit, request));
}

/** Repeats the request, less any password or typed code. Both URLs are relative to the page itself. */
function retryControl(request: FastifyRequest, { tryAgain }: Words): Content {
  if (request.method !== 'POST') return buttonLink(`?${queryOf(request)}`, tryAgain);
  const fields = [...new URLSearchParams(inputOf(request))];
  const harmless = fields.filter(([name]) => !name.endsWith('password') && name !== 'code');
  return fields.length > 0 && form('?', harmless, primaryButton(tryAgain));
}

function answerTo(error: unknown, request: FastifyRequest, { logger }: Platform): Answer {
  if (error instanceof EarlyAnswer) return error.answer;
  const words = wordsOf(request);
  const unavailable = (status: number, retryAfterSeconds: number): Answer => ({
    ...problemPage(words, 'unavailable', { more: retryControl(request, words) }),
    status,
    retryAfterSeconds,
  });
  if (error instanceof Throttled) return unavailable(429, error.retryAfterSeconds);
  if (error instanceof Refusal) {
    // The host of a client's metadata document can be down as well.
    if (error.code === 'temporarily_unavailable') return unavailable(503, 1);
    return problemPage(words, 'refused', { error });
  }

  const { status, code, description, headers } = failureOf(error, request, logger);
  if (status === 503) return unavailable(status, Number(headers?.['retry-after'] ?? 1));
  const details = { error: { code, message: description } };
  return { ...problemPage(words, status < 500 ? 'refused' : 'failed', details), status };
}

/** The one place where an error becomes a page. */
export function serveFailure(
  platform: Platform,
): (error: unknown, request: FastifyRequest, reply: FastifyReply) => void {
  return (error, request, reply) => void send(request, reply, answerTo(error, request, platform));
}
