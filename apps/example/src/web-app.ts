import { randomUUID } from 'node:crypto';
import { parseCookie } from 'cookie';
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import * as oidc from 'openid-client';
import { z } from 'zod';
import { notesPage, personPage, refusalPage, welcomePage, type Person } from './pages.ts';

export interface WebAppOptions {
  issuer: string;
  clientId: string;
  /** Undefined for a public client. */
  clientSecret: string | undefined;
  /** This app's own URL. */
  url: string;
  /** With none, the app only signs users in. */
  apiUrl?: string;
  /** Tells a user who may not publish how to get the role. */
  roleAdvice?: string;
}

interface SignedIn {
  person: Person;
  tokens: oidc.TokenEndpointResponse;
}

type Session = { verifier: string; state: string } | SignedIn;

const text = z.string();
const names = z.array(text).default([]);
const personClaims = z.object({
  sub: text,
  name: text.optional(),
  email: text.optional(),
  groups: names,
  roles: names,
});
const notesAnswer = z.object({ notes: z.array(text), publishedAt: text.optional() });

const tokenRefused = ({ status }: Response): string =>
  welcomePage(`The API refused the token with ${status}.`);

/** A web app that signs in with the code flow and PKCE, and calls an API with its token. */
export async function webApp(options: WebAppOptions): Promise<FastifyInstance> {
  const { issuer, clientId, clientSecret, url, apiUrl, roleAdvice } = options;
  const config = await oidc.discovery(new URL(issuer), clientId, clientSecret, undefined, {
    execute: issuer.startsWith('http:') ? [oidc.allowInsecureRequests] : [],
  });

  const sessions = new LRUCache<string, Session>({ max: 1000 });
  const sessionIdOf = (request: FastifyRequest): string =>
    parseCookie(request.headers.cookie ?? '').notes ?? '';
  function startSession(reply: FastifyReply, session: Session): FastifyReply {
    const id = randomUUID();
    sessions.set(id, session);
    return reply.header('set-cookie', `notes=${id}; Path=/; HttpOnly; SameSite=Lax`);
  }
  function signedIn(request: FastifyRequest): SignedIn | undefined {
    const session = sessions.get(sessionIdOf(request));
    return session && 'tokens' in session ? session : undefined;
  }
  const callApi = ({ tokens }: SignedIn, method: string, path: string): Promise<Response> =>
    fetch(new URL(path, apiUrl), {
      method,
      headers: { authorization: `Bearer ${tokens.access_token}` },
    });

  const app = Fastify();
  app.addContentTypeParser('application/x-www-form-urlencoded', (_request, _body, done) =>
    done(null),
  );
  app.addHook('onRequest', async (_request, reply) => {
    reply.type('text/html; charset=utf-8').header('cache-control', 'no-store');
  });
  app.setErrorHandler((error: Error, _request, reply) => {
    const reason = 'error' in error ? String(error.error) : error.message;
    return reply
      .code(400)
      .type('text/html')
      .send(welcomePage(`That did not work: ${reason}`));
  });

  app.get<{ Querystring: { again?: string } }>('/sign-in', async ({ query }, reply) => {
    const [verifier, state] = [oidc.randomPKCECodeVerifier(), oidc.randomState()];
    const target = oidc.buildAuthorizationUrl(config, {
      redirect_uri: `${url}/callback`,
      // Grantlog leaves `publish` out for a user whose roles do not give it.
      scope: `openid profile email groups roles${apiUrl ? ' read publish' : ''}`,
      ...(query.again !== undefined && { prompt: 'login' }),
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      state,
    });
    return startSession(reply, { verifier, state }).redirect(target.href);
  });

  app.get('/callback', async (request, reply) => {
    const session = sessions.get(sessionIdOf(request));
    if (!session || !('state' in session)) return reply.redirect('/');
    const tokens = await oidc.authorizationCodeGrant(config, new URL(request.url, url), {
      pkceCodeVerifier: session.verifier,
      expectedState: session.state,
      idTokenExpected: true,
    });
    const person = personClaims.parse(tokens.claims());
    return startSession(reply, { person, tokens }).redirect('/');
  });

  app.get('/', async (request) => {
    const session = signedIn(request);
    if (!session) return welcomePage();
    if (!apiUrl) return personPage(session.person);
    const response = await callApi(session, 'GET', '/notes');
    if (!response.ok) return tokenRefused(response);
    return notesPage(session.person, notesAnswer.parse(await response.json()), `${issuer}/account`);
  });

  app.post('/publish', async (request, reply) => {
    const session = signedIn(request);
    if (!session || !apiUrl) return reply.redirect('/', 303);
    const response = await callApi(session, 'POST', '/notes/publish');
    if (response.ok) return reply.redirect('/', 303);
    if (response.status !== 403) return tokenRefused(response);
    return reply.code(403).send(refusalPage(session.person, roleAdvice));
  });

  app.post('/sign-out', async (request, reply) => {
    const session = signedIn(request);
    sessions.delete(sessionIdOf(request));
    if (!session) return reply.redirect('/', 303);
    const { refresh_token: refresh, access_token: access, id_token: hint = '' } = session.tokens;
    await oidc.tokenRevocation(config, refresh ?? access);
    return reply.redirect(oidc.buildEndSessionUrl(config, { id_token_hint: hint }).href, 303);
  });
  return app;
}
