import { consoleUrl } from '@grantlog/service';
import type { SignedInUser } from '../browser/sessions.ts';
import { EarlyAnswer, pageUrl, type Answer, type Visit } from '../browser/visit.ts';
import { encryptFlow, type Flow } from '../flow/flow.ts';
import { stepUrl } from '../flow/step-pages.ts';
import { noConsoleRolePage } from '../views/no-access-page.ts';
import { problemPage } from '../views/notices.ts';

export function requireConsole({ issuer, words }: Visit): void {
  if (!issuer.platform.settings.console) throw new EarlyAnswer(problemPage(words, 'notFound'));
}

/** The issuer may be on another host and cannot set the console's cookie, so a ticket goes back. */
export async function returnToConsole(
  visit: Visit,
  flow: Flow,
  challenge: string,
  { user, session, signIn }: SignedInUser,
): Promise<Answer> {
  requireConsole(visit);
  const { platform, tenant } = visit.issuer;
  const proof = { tenantId: tenant.id, session, acr: signIn.acr, challenge };
  const ticket = await platform.directory.consoleSessions.issueTicket(proof);
  if (ticket) return { location: consoleUrl(platform.settings, ticket.secret) };

  const encrypted = encryptFlow(visit, flow);
  // After a redirect, Back and reload do not post the password again (RFC 9700 §4.12).
  const location = visit.method === 'POST' && stepUrl(visit, encrypted);
  if (location) return { location };
  return noConsoleRolePage(visit, user, pageUrl(visit, '/sign-in', [['flow', encrypted]]));
}
