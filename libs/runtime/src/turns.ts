import { UnavailableError } from './unavailable.ts';

export interface TurnLimits {
  /** What waits, in the plural, for the words of a refusal. */
  what: string;
  /** How many pieces of work run at once. */
  slots: number;
  /** Further slots, only for tenants with nothing running, so that a quiet one starts at once. */
  spareSlots?: number;
  /** For this long after a tenant has run out of work, the busy ones leave one slot empty. */
  keepsRoomMs?: number;
  /** How many pieces one tenant runs at once. By default it may fill `slots`. */
  slotsEach?: number;
  /** How many pieces may wait in one lane of one tenant. No limit is shared between tenants. */
  maxWaiting: number;
}

export interface TurnOptions {
  /** A tenant's lanes take its turns in rotation, so one kind of work cannot shut out another. */
  lane?: string;
  /** Asked when the turn comes. If nobody wants the result, the work is dropped. */
  abandoned?: (() => boolean) | undefined;
}

/** `running` and `waiting` are as of now. The others count from the start. */
export type TurnCounts = Record<'running' | 'waiting' | 'started' | 'refused' | 'dropped', number>;

/** Rejects with an `UnavailableError` if the tenant's lane is full, or the work is dropped. */
export interface InTurn {
  <T>(tenant: string, work: () => Promise<T>, options?: TurnOptions): Promise<T>;
  readonly counts: Readonly<TurnCounts>;
}

interface Waiter {
  abandoned: TurnOptions['abandoned'];
  start(): void;
  drop(error: Error): void;
}

interface Share {
  tenant: string;
  running: number;
  /** None is empty, and the first is the next to be served. */
  lanes: Map<string, Waiter[]>;
}

function takeWaiter({ lanes }: Share): Waiter | undefined {
  for (const [name, lane] of lanes) {
    lanes.delete(name);
    if (lane.length > 1) lanes.set(name, lane);
    return lane.shift();
  }
  return undefined;
}

/**
 * A queue in this process in which tenants take turns. A free slot goes to the tenant that has the
 * least running, and among equals to the one that has gone longest without starting or ending any.
 */
export function createTurns(limits: TurnLimits): InTurn {
  const { what, slots, spareSlots = 0, keepsRoomMs = 0, slotsEach = slots, maxWaiting } = limits;
  const counts: TurnCounts = { running: 0, waiting: 0, started: 0, refused: 0, dropped: 0 };
  const shares = new Map<string, Share>();
  let lastIdle = { tenant: '', sinceMs: -Infinity };

  function sendToBack(share: Share): void {
    shares.delete(share.tenant);
    if (share.running > 0 || share.lanes.size > 0) shares.set(share.tenant, share);
    else lastIdle = { tenant: share.tenant, sinceMs: performance.now() };
  }

  function openSlots(): number {
    const isExpected = performance.now() - lastIdle.sinceMs < keepsRoomMs;
    return isExpected && !shares.has(lastIdle.tenant) ? slots - 1 : slots;
  }

  function nextShare(): Share | undefined {
    if (counts.running >= slots + spareSlots) return undefined;
    let next: Share | undefined;
    let fewest = counts.running < openSlots() ? slotsEach : 1;
    for (const share of shares.values()) {
      if (share.lanes.size > 0 && share.running < fewest) [next, fewest] = [share, share.running];
    }
    return next;
  }

  function fillSlots(): void {
    for (let share = nextShare(); share; share = nextShare()) {
      const waiter = takeWaiter(share);
      counts.waiting -= 1;
      if (waiter?.abandoned?.()) {
        counts.dropped += 1;
        waiter.drop(new UnavailableError(`A caller hung up while ${what} were waiting`));
      } else {
        counts.started += 1;
        counts.running += 1;
        share.running += 1;
        waiter?.start();
      }
      sendToBack(share);
    }
  }

  async function inTurn<T>(
    tenant: string,
    work: () => Promise<T>,
    { lane = '', abandoned }: TurnOptions = {},
  ): Promise<T> {
    const share: Share = shares.get(tenant) ?? { tenant, running: 0, lanes: new Map() };
    const waiters = share.lanes.get(lane) ?? [];
    if (waiters.length >= maxWaiting) {
      counts.refused += 1;
      throw new UnavailableError(`Too many ${what} are waiting for their turn`);
    }
    await new Promise<void>((start, drop) => {
      waiters.push({ abandoned, start, drop });
      shares.set(tenant, share);
      share.lanes.set(lane, waiters);
      counts.waiting += 1;
      fillSlots();
    });
    try {
      return await work();
    } finally {
      counts.running -= 1;
      share.running -= 1;
      sendToBack(share);
      fillSlots();
    }
  }

  return Object.assign(inTurn, { counts });
}
