import { getHeapStatistics } from 'node:v8';
import { UnavailableError } from '@grantlog/runtime';
import { NotReadyError } from '../not-ready.ts';
import type { Checkpoints, StateStore, Write } from '../state-store.ts';
import { ExpiringTable } from './expiring-table.ts';
import { MemoryFacts } from './memory-facts.ts';

const SWEEP_MS = 5000;
const KEYS_WORTH_COLLECTING = 50_000;
const HEAP_BYTES_PER_KEY = 1000;
// V8 refuses a Map of 2^24 entries.
const MOST_KEYS = 16_000_000;

export interface MemoryStoreOptions {
  /** Starts ready, for use with no projection. */
  ready?: boolean;
  /** Beyond this, writes are refused. By default, what the heap holds with room to spare. */
  maxKeys?: number;
}

const seconds = (): number => Date.now() / 1000;

/** Token state for one process. It starts empty, and the projection fills it from the log. */
export function createMemoryStore({
  ready = false,
  maxKeys = Math.min(getHeapStatistics().heap_size_limit / HEAP_BYTES_PER_KEY, MOST_KEYS),
}: MemoryStoreOptions = {}): StateStore {
  const facts = new MemoryFacts();
  const claims = new ExpiringTable<string>();
  const counters = new ExpiringTable<number>();
  let generation: string | undefined;
  let offsets: Record<string, number> = {};
  let readySinceMs = ready ? Date.now() : undefined;

  let peakKeys = 0;
  const sweeper = setInterval(() => {
    peakKeys = Math.max(peakKeys, facts.size);
    for (const table of [facts, claims, counters]) table.sweep(seconds());
    if (peakKeys < KEYS_WORTH_COLLECTING || facts.size > peakKeys / 4) return;
    // V8 collects only when it needs room, so a quiet server would stay at its peak size.
    globalThis.gc?.({ type: 'major', flavor: 'last-resort' });
    peakKeys = facts.size;
  }, SWEEP_MS).unref();

  function requireReady(): number {
    if (readySinceMs === undefined) throw new NotReadyError();
    return readySinceMs;
  }

  function requireRoom(): void {
    if (facts.size + claims.size + counters.size < maxKeys) return;
    throw new UnavailableError('Token state is full: it takes no writes until some of it expires');
  }

  function apply(tenantId: string, writes: readonly Write[]): void {
    if (writes.length > 0) requireRoom();
    facts.apply(tenantId, writes, seconds());
  }

  function take(tenantId: string, key: string, owner: string, ttlMs: number): boolean {
    const now = seconds();
    if (claims.get(tenantId, key, now)) return false;
    requireRoom();
    claims.set(tenantId, key, owner, now + ttlMs / 1000);
    return true;
  }

  function moveOn(partition: string, offset: number): void {
    offsets[partition] = Math.max(offsets[partition] ?? 0, offset);
  }

  const checkpoints: Checkpoints = {
    async progress() {
      return { generation, ready: readySinceMs !== undefined, offsets: { ...offsets } };
    },
    async begin(name, starts) {
      if (generation !== undefined) return;
      generation = name;
      for (const [partition, offset] of Object.entries(starts)) moveOn(partition, offset);
    },
    async advance(name, partition, offset, batch) {
      if (name !== generation) return false;
      requireRoom();
      const now = seconds();
      for (const { tenantId, writes } of batch) facts.apply(tenantId, writes, now);
      moveOn(partition, offset);
      return true;
    },
    async markReady(name) {
      if (name === generation) readySinceMs ??= Date.now();
      return name === generation;
    },
    async reset() {
      generation = readySinceMs = undefined;
      offsets = {};
    },
  };

  return {
    checkpoints,
    async read(tenantId, keys) {
      const now = seconds();
      const values = keys.map((key) => facts.value(tenantId, key, now));
      return { values, readySinceMs: requireReady() };
    },
    async members(tenantId, key) {
      requireReady();
      return facts.members(tenantId, key, seconds());
    },
    apply: async (tenantId, writes) => apply(tenantId, writes),
    async claim({ tenantId, key, owner }, ttlMs, setKey) {
      requireReady();
      const won = take(tenantId, key, owner, ttlMs);
      return { won, members: facts.members(tenantId, setKey, seconds()) };
    },
    async settle({ tenantId, key, owner }, writes, keepMs) {
      apply(tenantId, writes);
      const claim = claims.get(tenantId, key, seconds());
      const until = keepMs === undefined ? 0 : seconds() + keepMs / 1000;
      if (!claim && until > 0) claims.set(tenantId, key, owner, until);
      if (claim?.value !== owner) return false;
      claim.expiresAt = until;
      return true;
    },
    once: async (tenantId, key, ttlMs) => take(tenantId, key, '', ttlMs),
    async count(tenantId, key, amount, windowMs) {
      const now = seconds();
      let counter = counters.get(tenantId, key, now);
      if (!counter) {
        if (amount === 0) return { count: 0, resetMs: windowMs };
        requireRoom();
        counter = counters.set(tenantId, key, 0, now + windowMs / 1000);
      }
      counter.value += amount;
      return { count: counter.value, resetMs: Math.round((counter.expiresAt - now) * 1000) };
    },
    async resetCount(tenantId, key) {
      const counter = counters.get(tenantId, key, seconds());
      if (counter) counter.expiresAt = 0;
    },
    check: async () => void requireReady(),
    close: async () => clearInterval(sweeper),
  };
}
