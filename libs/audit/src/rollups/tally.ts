import type { GrantlogEvent } from '@grantlog/events';
import { isStorableKey } from '../postgres.ts';

/** What one event means to the rollups. */
export interface Tally {
  clientId: string | undefined;
  token: boolean;
  failure: boolean;
  passwordGrant: boolean;
  /** The session that it starts or renews. Only a session's first event is a sign-in. */
  sessionId: string | undefined;
}

const FAILURES: ReadonlySet<string> = new Set<GrantlogEvent['type']>([
  'grantlog.signin.failed.v1',
  'grantlog.factor.failed.v1',
  'grantlog.client.rejected.v1',
]);

// The event's data has not been checked, and no record may stop the index.
const keyIn = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' && isStorableKey(value) ? value : undefined;

export function tallyOf({ type, data }: GrantlogEvent, clientId: unknown): Tally {
  const starts = type === 'grantlog.session.started.v1' && 'session' in data;
  return {
    clientId: keyIn(clientId),
    token: 'accessToken' in data,
    failure: FAILURES.has(type),
    passwordGrant: type === 'grantlog.token.issued.v1' && data.grantType === 'password',
    sessionId: starts ? keyIn(data.session.id) : undefined,
  };
}
