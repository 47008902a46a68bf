import type { Author, ConsoleHolder, ConsoleSession, TenantRecord } from '@grantlog/directory';
import type { Actor } from '@grantlog/events';
import { originOf, type Caller, type Platform } from '@grantlog/service';
import type { ConsoleBrowser } from '../console/browser.ts';
import { failure } from './errors.ts';
import type { Turn } from './turns.ts';

/** Who is calling. `rejected` sent a key or a cookie that is not, or no longer, good. */
export type Principal =
  ConsoleHolder | { role: 'anonymous' } | { role: 'rejected'; reason: string };

export interface Context {
  platform: Platform;
  caller: Caller;
  principal: Principal;
  /** Set only for a request from the console's own page. */
  browser: ConsoleBrowser | undefined;
  /** That browser's session. It is the principal only if the page named its tenant. */
  consoleSession: ConsoleSession | undefined;
  turn: Turn;
  /** Aborts when the caller has gone or the server is stopping. */
  signal: AbortSignal;
  /** Throws unless the key or session is still good. A subscription calls it before each batch. */
  confirmKey(): Promise<void>;
}

/** The tenant of the caller's key: the only tenant that a tenant-scoped field may touch. */
export function tenantOf({ principal }: Context): TenantRecord {
  if (!('tenant' in principal)) throw failure('FORBIDDEN', "This needs a tenant's API key");
  return principal.tenant;
}

function actorOf(principal: Principal): Actor {
  if ('userId' in principal) return { type: 'user', id: principal.userId };
  if ('keyId' in principal) return { type: 'apiKey', id: principal.keyId };
  return { type: principal.role === 'operator' ? 'operator' : 'anonymous' };
}

/** Who makes a change, for its event. */
export function authorOf({ caller, principal }: Context): Author {
  const logging = 'tenant' in principal ? principal.tenant.addressLogging : 'off';
  return { ...originOf(caller, actorOf(principal), logging), traceparent: caller.traceparent };
}

/** A value made once for each request, such as a DataLoader. */
export function perRequest<T>(make: (context: Context) => T): (context: Context) => T {
  const made = new WeakMap<Context, T>();
  return (context) => {
    const value = made.get(context) ?? make(context);
    made.set(context, value);
    return value;
  };
}
