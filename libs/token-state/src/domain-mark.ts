// A Host header names no tenant, so no tenant's version can say whether a replica's table of
// domains is current. This one mark, which changes with any tenant's domains, says so instead.
import type { EventType, GrantlogEvent } from '@grantlog/events';
import { facts } from './facts.ts';
import { NotReadyError } from './not-ready.ts';
import type { StateStore } from './state-store.ts';
import { configVersionWrite } from './writes.ts';

// Stands where a tenant's id would, and is too short to be one.
const ALL_TENANTS = 'domains';
const CHANGES: readonly EventType[] = [
  'grantlog.domain.verified.v1',
  'grantlog.domain.removed.v1',
  'grantlog.tenant.deleted.v1',
];

async function read(state: StateStore): Promise<{ version: number; readySinceMs: number }> {
  const { values, readySinceMs } = await state.read(ALL_TENANTS, [facts.configVersion.key]);
  return { version: facts.configVersion.decode(values[0] ?? '0'), readySinceMs };
}

/** A table of domains that is loaded after this call is current for as long as the mark stays. */
export async function readDomainMark(state: StateStore): Promise<string> {
  const { version, readySinceMs } = await read(state);
  return `${readySinceMs} ${version}`;
}

/**
 * Changes the mark if the event, which is committed, changed the domains. Two that write the same
 * number were both committed before either wrote it.
 */
export async function moveDomainMark(state: StateStore, { type }: GrantlogEvent): Promise<void> {
  if (!CHANGES.includes(type)) return;
  try {
    const { version } = await read(state);
    await state.apply(ALL_TENANTS, [configVersionWrite(version + 1, Date.now())]);
  } catch (error) {
    // Becoming ready changes the mark too, and waits for the outbox that holds this event.
    if (!(error instanceof NotReadyError)) throw error;
  }
}
