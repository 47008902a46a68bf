import { createTurns, type TurnCounts } from '@grantlog/runtime';
import { availableParallelism, totalmem } from 'node:os';
import { MAX_HASH_MEMORY } from './hash-formats/stored-hash.ts';

const DEFAULT_THREADS = 4;
const MAX_SLOTS = 32;
const SPARE_SLOTS = 1;
// With every core hashing, the rest of another tenant's sign-in and its token requests wait for CPU.
const KEEPS_ROOM_MS = 2000;
const MAX_WAITING = 256;

/** Whose turn a slow hash takes. */
export interface HashTurn {
  tenantId: string;
  /** Whether the caller has hung up. */
  abandoned?: (() => boolean) | undefined;
}

interface Machine {
  cores: number;
  memoryBytes: number;
  /** The size of libuv's pool, which signing, DNS and zlib share with hashes. */
  threads: number;
}

/** How many hashes run at once, not counting the spare slot of a tenant that has none running. */
export function hashSlotsOn({ cores, memoryBytes, threads }: Machine): number {
  // To keep one core of two would halve the rate. The kernel shares them with the event loop.
  const byCores = cores > 2 ? cores - 1 : cores;
  const byMemory = Math.floor(memoryBytes / 2 / MAX_HASH_MEMORY) - SPARE_SLOTS;
  return Math.max(1, Math.min(byCores, byMemory, Math.floor(threads / 2), MAX_SLOTS));
}

// Both take a container's limits into account.
const machine = {
  cores: availableParallelism(),
  memoryBytes: Math.min(process.constrainedMemory() || Infinity, totalmem()),
};

/** The UV_THREADPOOL_SIZE that lets hashes use this machine. Node reads it only as it starts. */
export function threadsForHashing(): number {
  return Math.max(DEFAULT_THREADS, 2 * hashSlotsOn({ ...machine, threads: Infinity }));
}

const threads = Number.parseInt(process.env.UV_THREADPOOL_SIZE ?? `${DEFAULT_THREADS}`) || 1;
const slots = hashSlotsOn({ ...machine, threads });
const inTurn = createTurns({
  what: 'password hashes',
  slots,
  spareSlots: SPARE_SLOTS,
  keepsRoomMs: KEEPS_ROOM_MS,
  maxWaiting: MAX_WAITING,
});

export function hashInTurn<T>(
  { tenantId, abandoned }: HashTurn,
  lane: 'sign-in' | 'client secret' | 'new hash',
  work: () => Promise<T>,
): Promise<T> {
  return inTurn(tenantId, work, { lane, abandoned });
}

export function hashingCounts(): TurnCounts & { slots: number } {
  return { ...inTurn.counts, slots };
}
