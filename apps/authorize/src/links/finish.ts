import type { LinkPurpose, User } from '@grantlog/accounts';
import type { HeldLink, OpenLink } from '@grantlog/directory';
import type { Actor } from '@grantlog/events';
import { Refusal } from '@grantlog/grants';
import { liftThrottle } from '@grantlog/issuer';
import { digest } from '@grantlog/keys';
import { accountPage } from '../account/account.ts';
import { sessionHolder } from '../browser/sessions.ts';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import { resumeFlow } from '../flow/carried-flow.ts';
import { fromTheStart, startFlow, type Flow } from '../flow/flow.ts';
import { withProof } from '../flow/new-proof.ts';
import { consentRequestOf } from '../flow/position.ts';
import { proceed } from '../flow/proceed.ts';
import { wordsFor } from '../language/choice.ts';
import { donePage, faultPage } from './outcome-pages.ts';

export const WELCOME_PATH = '/account/welcome';

export type Link = HeldLink & OpenLink;

/** Ends the request unless the link works. The page takes the language in which it was asked for. */
export async function requireLink(
  visit: Visit,
  purpose: LinkPurpose,
  secret: string,
): Promise<Link> {
  const { tenant, platform } = visit.issuer;
  const held = { purpose, secret, browsers: visit.cookies.bindings.map(digest) };
  const link = await platform.directory.links.open(tenant.id, held);
  if (typeof link === 'string') throw new EarlyAnswer(faultPage(visit, purpose, link));
  visit.words = wordsFor(link.language, visit.words.tag);
  return { ...held, ...link };
}

/** The flow that asked for the link, if this is its browser and its request can still be answered. */
async function waitingFlow(visit: Visit, link: Link): Promise<Flow | undefined> {
  const { flow } = resumeFlow(visit, link.flow);
  try {
    const request = flow && (await consentRequestOf(visit, flow));
    return (await request?.isFinished()) ? undefined : flow;
  } catch (error) {
    if (error instanceof Refusal || error instanceof EarlyAnswer) return undefined;
    throw error;
  }
}

/** An invitation has no browser of its own, and never replaces whoever is signed in. */
async function invitedFlow(visit: Visit, { app }: Link): Promise<Flow | undefined> {
  if (await sessionHolder(visit)) return undefined;
  const path = app && `${WELCOME_PATH}?${new URLSearchParams({ client_id: app.clientId })}`;
  return startFlow(visit, { kind: 'account', path });
}

function goOn(
  visit: Visit,
  purpose: LinkPurpose,
  flow: Flow,
  user: User,
): Promise<Answer> | Answer {
  if (purpose !== 'verifyEmail' && purpose !== 'confirmNewEmail') {
    const method = purpose === 'resetPassword' ? 'email' : 'password';
    return withProof(visit, fromTheStart(flow), user, { method });
  }
  // These two sign nobody in.
  if (flow.progress) return proceed(visit, flow);
  const done = purpose === 'verifyEmail' ? 'emailVerified' : 'emailChanged';
  return { location: `${visit.base}/account?done=${done}&ui_locales=${flow.language}` };
}

/** Uses a link. Only the browser that asked for it goes on: any other is not signed in by it. */
export async function finish(visit: Visit, link: Link, password?: string): Promise<Answer> {
  const { issuer, words } = visit;
  const { purpose, secret, browsers } = link;
  const flow = await (purpose === 'invitation' ? invitedFlow : waitingFlow)(visit, link);
  const actor: Actor = link.user ? { type: 'user', id: link.user.id } : { type: 'anonymous' };
  const user = await issuer.platform.directory.links.use(
    issuer.tenant.id,
    { purpose, secret, browsers, password, language: words.tag },
    issuer.origin(actor),
  );
  if (typeof user === 'string') return faultPage(visit, purpose, user);
  if (purpose !== 'verifyEmail' && purpose !== 'confirmNewEmail') await liftThrottle(issuer, user);
  return flow ? goOn(visit, purpose, flow, user) : donePage(visit, purpose, link.app);
}

/** Where an invitation that names a client ends, after the ordinary steps. */
export const welcome = accountPage((visit) =>
  donePage(visit, 'invitation', { clientId: visit.parameters.get('client_id') ?? '' }),
);
