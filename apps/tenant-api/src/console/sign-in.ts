import type { ConsoleHolder, ConsoleSession } from '@grantlog/directory';
import { endSessions, issuersOf } from '@grantlog/issuer';
import { digest, randomSecret } from '@grantlog/keys';
import { consoleUrl, issuerUrl } from '@grantlog/service';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { authorOf, type Context, type Principal } from '../graphql/context.ts';
import { badInput, failure } from '../graphql/errors.ts';
import { identifyKey } from '../http/keys.ts';
import type { ConsoleBrowser } from './browser.ts';
import { findInForce } from './session.ts';
import { Viewer } from './viewer.ts';

const BAD_KEY = 'The key is unknown, revoked or expired';
const BAD_TICKET = 'The link has expired or has been used';

function requireConsole({ platform }: Context): void {
  if (!platform.settings.console) throw failure('FORBIDDEN', 'The console is turned off');
}

const served = new WeakSet<Context>();

/** One for each request, so that aliases cannot try many keys for the price of one. */
function takeBrowser(context: Context): ConsoleBrowser {
  requireConsole(context);
  const { browser, platform } = context;
  if (!browser) {
    throw failure(
      'FORBIDDEN',
      `This works only in the console at ${consoleUrl(platform.settings)}`,
    );
  }
  if (served.has(context)) throw failure('BAD_USER_INPUT', 'A request may sign in or out once');
  served.add(context);
  return browser;
}

async function ticketOfKey(
  { platform: { directory, settings } }: Context,
  holder: Principal,
  field?: string,
): Promise<{ secret: string; expiresAt: Date }> {
  const { operatorKey } = settings;
  if ('tenant' in holder && holder.tenant.suspended) {
    throw failure('FORBIDDEN', 'The tenant is suspended', field);
  }
  const proof =
    'keyId' in holder
      ? { tenantId: holder.tenant.id, keyId: holder.keyId }
      : holder.role === 'operator' && operatorKey !== undefined && { operatorKey };
  const ticket = proof && (await directory.consoleSessions.issueTicket(proof));
  if (!ticket) throw failure('UNAUTHENTICATED', BAD_KEY, field);
  return ticket;
}

function end(context: Context, session: ConsoleSession): Promise<void> {
  const author = authorOf({ ...context, principal: session.holder });
  return context.platform.directory.consoleSessions.end(session, author);
}

async function redeem(
  context: Context,
  browser: ConsoleBrowser,
  secret: string,
): Promise<ConsoleHolder> {
  const { platform, consoleSession } = context;
  const ticket = await findInForce(platform, 'consoleTicket', secret);
  if (!ticket) throw failure('UNAUTHENTICATED', BAD_TICKET, 'ticket');
  const { challenge, holder } = ticket;
  if (challenge !== undefined && (!browser.state || digest(browser.state) !== challenge)) {
    throw failure('UNAUTHENTICATED', 'This sign-in began in another browser', 'ticket');
  }
  const author = authorOf({ ...context, principal: holder });
  const { directory, settings } = platform;
  const cookie = await directory.consoleSessions.redeem(ticket, settings.operatorKey, author);
  if (!cookie) throw failure('UNAUTHENTICATED', BAD_TICKET, 'ticket');
  browser.setSession(cookie);
  if (consoleSession) await end(context, consoleSession);
  return holder;
}

/** While the session at the issuer lives, the next person at the computer could get back in. */
async function leaveIssuer({ platform, caller }: Context, holder: ConsoleHolder): Promise<void> {
  if (!('userId' in holder)) return;
  const { tenant, userId, browserSessionId } = holder;
  const issuer = await issuersOf(platform).openUncounted(tenant.slug, caller);
  if (issuer?.tenant.id !== tenant.id) return;
  const actor = { type: 'user', id: userId } as const;
  await endSessions(issuer, userId, [browserSessionId], { reason: 'logout', actor });
}

const SignInToConsoleInput = builder.inputType('SignInToConsoleInput', {
  description: 'A key or a ticket.',
  fields: (t) => ({
    key: t.string({ description: "A tenant's API key, or the operator key." }),
    ticket: t.string({ description: "What follows `#ticket=` in the console's URL." }),
  }),
});

const BeginConsoleSignInInput = builder.inputType('BeginConsoleSignInInput', {
  description: 'Where a named admin has their account.',
  fields: (t) => ({ slug: t.string({ required: true, description: "The tenant's slug." }) }),
});

const ViewerPayload = builder.objectRef<{ viewer: ConsoleHolder }>('ViewerPayload').implement({
  description: 'The result of a sign-in to the console.',
  fields: (t) => ({ viewer: t.expose('viewer', { type: Viewer, description: 'Who it is.' }) }),
});

const BeginPayload = builder.objectRef<{ url: string }>('BeginConsoleSignInPayload').implement({
  description: 'A sign-in that has begun.',
  fields: (t) => ({
    url: t.exposeString('url', { description: 'Where to send the browser, at the issuer.' }),
  }),
});

const ConsoleLink = builder.objectRef<{ url: string; expiresAt: Date }>('ConsoleLink').implement({
  description: 'A link that opens the console signed in, once.',
  fields: (t) => ({
    url: t.exposeString('url', { description: 'It is as secret as the key, until it is used.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', description: 'When it stops working.' }),
  }),
});

builder.mutationFields((t) => ({
  signInToConsole: t.field({
    type: ViewerPayload,
    description: "Sets the console's cookie, and ends the session that the browser had.",
    extensions: allow.consolePage,
    args: {
      input: t.arg({ type: SignInToConsoleInput, required: true, description: 'The proof.' }),
    },
    async resolve(_, { input: { key, ticket } }, context) {
      const browser = takeBrowser(context);
      if (typeof key !== 'string') {
        if (typeof ticket !== 'string') throw badInput('key', 'is required unless ticket is set');
        return { viewer: await redeem(context, browser, ticket) };
      }
      if (typeof ticket === 'string') throw badInput('ticket', 'cannot be set with key');
      const holder = await identifyKey(context.platform, key.trim());
      const { secret } = await ticketOfKey(context, holder, 'key');
      return { viewer: await redeem(context, browser, secret) };
    },
  }),
  beginConsoleSignIn: t.field({
    type: BeginPayload,
    description:
      'Begins the sign-in of a named admin. The issuer sends the browser back with a ticket that only this browser can use.',
    extensions: allow.consolePage,
    args: {
      input: t.arg({ type: BeginConsoleSignInInput, required: true, description: 'The tenant.' }),
    },
    async resolve(_, { input }, context) {
      const browser = takeBrowser(context);
      const { directory, settings } = context.platform;
      const tenant = await directory.loadTenant(input.slug.trim().toLowerCase());
      if (!tenant) throw failure('NOT_FOUND', 'slug names no tenant', 'slug');
      // Tabs that sign in at once share it.
      const state = browser.state?.match(/^[\w-]{43}$/)?.[0] ?? randomSecret('nonce');
      browser.setState(state);
      const issuer = issuerUrl(settings, tenant);
      return { url: `${issuer}/sign-in/console?challenge=${digest(state)}` };
    },
  }),
  signOutOfConsole: t.boolean({
    description:
      "Ends this browser's console session, and a named admin's session at the issuer. False if there was none.",
    extensions: allow.consolePage,
    async resolve(_, __, context) {
      const browser = takeBrowser(context);
      const { consoleSession } = context;
      if (consoleSession) {
        await leaveIssuer(context, consoleSession.holder);
        await end(context, consoleSession);
      }
      browser.setSession(undefined);
      return consoleSession !== undefined;
    },
  }),
  createConsoleLink: t.field({
    type: ConsoleLink,
    description: 'Makes a one-time link that opens the console as the key that is sent.',
    extensions: allow.keys,
    async resolve(_, __, context) {
      requireConsole(context);
      // A session could otherwise outlive its limit, by making its own successor.
      if (context.browser) throw failure('FORBIDDEN', 'A console session cannot make a link');
      const { secret, expiresAt } = await ticketOfKey(context, context.principal);
      return { url: consoleUrl(context.platform.settings, secret), expiresAt };
    },
  }),
}));
