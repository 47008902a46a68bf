import type { Author, TenantRecord } from '@grantlog/directory';
import type { Actor } from '@grantlog/events';
import { originOf, type Caller, type Platform } from '@grantlog/service';
import type { Role } from '@grantlog/tenancy';
import { failure } from './errors.ts';
import type { Turn } from './turns.ts';

interface KeyHolder {
  role: Role;
  keyId: string;
  tenant: TenantRecord;
}

/** Who is calling. `anonymous` sent no key; `rejected` sent one that is not, or no longer, good. */
export type Principal = KeyHolder | { role: 'operator' | 'anonymous' | 'rejected' };

export interface Context {
  platform: Platform;
  caller: Caller;
  principal: Principal;
  turn: Turn;
  /** Aborts when the caller has gone or the server is stopping. */
  signal: AbortSignal;
  /** Throws unless the key is still good. A subscription calls it before each batch. */
  confirmKey(): Promise<void>;
}

/** The tenant of the caller's key: the only tenant that a tenant-scoped field may touch. */
export function tenantOf({ principal }: Context): TenantRecord {
  if (!('tenant' in principal)) throw failure('FORBIDDEN', "This needs a tenant's API key");
  return principal.tenant;
}

function actorOf(principal: Principal): Actor {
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
