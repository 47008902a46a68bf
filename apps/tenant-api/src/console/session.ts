import type { ConsoleHolder, ConsoleSession } from '@grantlog/directory';
import { SECRET_PREFIXES } from '@grantlog/keys';
import type { Platform } from '@grantlog/service';
import { facts } from '@grantlog/token-state';
import type { Principal } from '../graphql/context.ts';
import type { ConsoleBrowser } from './browser.ts';

const NOBODY = 'none';

async function hasLeftIssuer({ state }: Platform, holder: ConsoleHolder): Promise<boolean> {
  if (!('userId' in holder)) return false;
  const epoch = facts.userEpoch(holder.userId);
  const keys = [facts.revoked(holder.browserSessionId).key, epoch.key];
  const [revocation, logged = '0'] = (await state.read(holder.tenant.id, keys)).values;
  return revocation !== undefined || epoch.decode(logged) > holder.userEpoch;
}

/** The session or the ticket with this secret, unless anything that it rests on has ended. */
export async function findInForce(
  platform: Platform,
  kind: 'consoleSession' | 'consoleTicket',
  secret: string | undefined,
): Promise<ConsoleSession | undefined> {
  if (!secret?.startsWith(SECRET_PREFIXES[kind])) return undefined;
  const { directory, settings } = platform;
  const found = await directory.consoleSessions.find(secret, settings.operatorKey);
  if (found?.isTicket !== (kind === 'consoleTicket')) return undefined;
  return (await hasLeftIssuer(platform, found.holder)) ? undefined : found;
}

/** Tabs share one cookie, so it counts only for a tab that knows whose it is. */
export function principalOf(
  { actsFor }: ConsoleBrowser,
  session: ConsoleSession | undefined,
): Principal {
  if (actsFor === NOBODY) return { role: 'anonymous' };
  if (!session) return { role: 'rejected', reason: 'The console session has ended. Sign in again' };
  const { holder } = session;
  if (actsFor === ('tenant' in holder ? holder.tenant.id : holder.role)) return holder;
  return { role: 'rejected', reason: 'This browser has since signed in for another tenant' };
}
