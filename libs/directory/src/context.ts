import type { Database } from '@grantlog/database';
import type { GrantlogEvent, Origin } from '@grantlog/events';
import type { Cipher } from '@grantlog/keys';
import type { InTurn, Logger } from '@grantlog/runtime';
import type { Quotas, LifetimeLimits, SharedMail } from '@grantlog/tenancy';

/** The operator's settings. The quotas are those of a tenant that has none of its own. */
export interface Limits extends LifetimeLimits, Omit<Quotas, 'maxApis' | 'maxApiKeys'> {
  jwksMaxAgeSeconds: number;
  /** No tenant may claim its host. */
  publicUrl: string;
}

export interface DirectoryOptions {
  database: Database;
  cipher: Cipher;
  logger: Logger;
  limits: Limits;
  sharedMail?: SharedMail | undefined;
  /** Writes an event's effects to token state. It may be called for one event many times. */
  applyEvent(event: GrantlogEvent): Promise<void>;
  /** False for an event that has no effect on token state, and so need not be applied. */
  changesState(event: GrantlogEvent): boolean;
  /** Resolves once the log has acknowledged the event. */
  appendEvent(event: GrantlogEvent): Promise<void>;
  /** The tenant's version in token state, or 0. */
  loggedVersion(tenantId: string): Promise<number>;
  /** The version of each of these users in token state, or 0. */
  loggedUserVersions(tenantId: string, userIds: readonly string[]): Promise<number[]>;
}

export interface Context extends DirectoryOptions {
  wakeRelay(): void;
  /** Called once a transaction that queued mail has committed. */
  onMailQueued?: (() => void) | undefined;
  inTurn: InTurn;
}

/** Who makes a change, for its events. */
export interface Author extends Origin {
  traceparent?: string | undefined;
}
