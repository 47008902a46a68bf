/**
 * Writes commute and can be repeated, so their order and number never matter. `expiresAt` is in
 * seconds since 1970; a write that has already expired is dropped.
 */
export type Write =
  /** A key that is only ever given this one value. */
  | { op: 'put'; key: string; value: string; expiresAt: number }
  /** The value with the highest rank stays. It is read back as `rank:value`. */
  | { op: 'raise'; key: string; rank: number; value: string; expiresAt: number }
  /** Adds to a set whose members expire one by one, each at the latest time it was given. */
  | { op: 'add'; key: string; member: string; expiresAt: number };

export interface Reading {
  values: readonly (string | undefined)[];
  /** When the store last became ready. `once` remembers nothing from before then. */
  readySinceMs: number;
}

export interface Claim {
  tenantId: string;
  key: string;
  owner: string;
}

export interface TenantWrites {
  tenantId: string;
  writes: readonly Write[];
}

export interface Progress {
  /** Names one unbroken life of the store. Absent after a flush, a restart or a failover. */
  generation: string | undefined;
  ready: boolean;
  /** For each partition, the next record to apply. The store holds the writes of all before it. */
  offsets: Readonly<Record<string, number>>;
}

/** The projection's side of the store. Each call is atomic, and works while it is not ready. */
export interface Checkpoints {
  progress(): Promise<Progress>;
  /** Opens a generation, unless one is open. Offsets that are further on than `starts` stay. */
  begin(generation: string, starts: Progress['offsets']): Promise<void>;
  /** Applies a batch with its offset. False, with nothing applied, once the generation is over. */
  advance(
    generation: string,
    partition: string,
    offset: number,
    batch: readonly TenantWrites[],
  ): Promise<boolean>;
  /** False once the generation is over. */
  markReady(generation: string): Promise<boolean>;
  /** Ends the generation and forgets the offsets, so that the log is read again. Facts stay. */
  reset(): Promise<void>;
}

/**
 * Token state, with no OAuth rule in it. Every call rejects with an `UnavailableError`, quickly,
 * when the store is down. `read`, `members` and `claim` also do so unless the store was ready at
 * the very moment they ran.
 */
export interface StateStore {
  read(tenantId: string, keys: readonly string[]): Promise<Reading>;
  members(tenantId: string, key: string): Promise<readonly string[]>;
  apply(tenantId: string, writes: readonly Write[]): Promise<void>;

  /** In one atomic step, takes the claim if it is free and reads the members of `setKey`. */
  claim(
    claim: Claim,
    ttlMs: number,
    setKey: string,
  ): Promise<{ won: boolean; members: readonly string[] }>;
  /**
   * In one atomic step, applies the writes and frees the claim. False if it was no longer held.
   * With `keepMs` the claim is not freed: unless it is another's, it stands for that much longer.
   */
  settle(claim: Claim, writes: readonly Write[], keepMs?: number): Promise<boolean>;

  // The three below keep scratch data that is not in the log, and that a flush forgets.

  /** True for the first caller with this key within `ttlMs`. */
  once(tenantId: string, key: string, ttlMs: number): Promise<boolean>;
  /** Adds `amount`, which may be 0 or negative, to a counter whose window opens at its first use. */
  count(
    tenantId: string,
    key: string,
    amount: number,
    windowMs: number,
  ): Promise<{ count: number; resetMs: number }>;
  /** Sets a counter back to nothing. Its next use opens a new window. */
  resetCount(tenantId: string, key: string): Promise<void>;

  readonly checkpoints: Checkpoints;

  /** Rejects unless the store is ready. */
  check(): Promise<void>;
  close(): Promise<void>;
}
