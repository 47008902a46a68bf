import type { UserAccess } from '@grantlog/accounts';
import type { IssuerDirectory } from '@grantlog/directory';
import { UnavailableError, withDeadline } from '@grantlog/runtime';
import { LRUCache } from 'lru-cache';
import { MAX_AGE_MS } from './config-cache.ts';
import { share } from './shared-load.ts';

const MAX_USERS = 50_000;
const MAX_BYTES = 64 * 2 ** 20;
const ENTRY_BYTES = 500;
// A request may be holding the lock on a code or refresh token while it waits.
const WAIT_MS = 2000;
// For a while after a load has hung, and until one succeeds, requests hardly wait at all.
const SHORT_WAIT_MS = 250;
const SHORT_WAITS_FOR_MS = 5000;

/** What a request has read from token state. An older copy of the user will not do for it. */
export interface UserMarks {
  version: number;
  accessVersion: number;
  /** A rebuild from a log with a gap may know nothing of a change, so it outdates every copy. */
  readySinceMs: number;
}

interface Entry {
  copy: UserAccess;
  readySinceMs: number;
  loadedMs: number;
}

type Loader = Pick<IssuerDirectory, 'loadUserAccess'>;

const isCurrent = (copy: UserAccess, { version, accessVersion }: UserMarks): boolean =>
  copy.version >= version && copy.accessVersion >= accessVersion;

/** A replica's copies of users, with their groups and roles. */
export class UserCache {
  readonly #directory: Loader;
  readonly #entries = new LRUCache<string, Entry>({
    max: MAX_USERS,
    maxSize: MAX_BYTES,
    sizeCalculation: ({ copy }) => ENTRY_BYTES + 2 * JSON.stringify(copy).length,
  });
  readonly #loads = new Map<string, Promise<UserAccess | undefined>>();
  #hungAtMs = -Infinity;

  constructor(directory: Loader) {
    this.#directory = directory;
  }

  /** The user as of these marks, or later. The copy may be of a disabled user. */
  async user(tenantId: string, userId: string, marks: UserMarks): Promise<UserAccess | undefined> {
    const entry = this.#entries.get(`${tenantId}/${userId}`);
    const isKept = entry?.readySinceMs === marks.readySinceMs;
    if (isKept && Date.now() - entry.loadedMs < MAX_AGE_MS && isCurrent(entry.copy, marks)) {
      return entry.copy;
    }

    // Only requests with the same marks share a load, so it began after every change that they show.
    const key = [tenantId, marks.version, marks.accessVersion, marks.readySinceMs, userId].join(
      '/',
    );
    const load = share(this.#loads, key, () => this.#fetch(tenantId, userId, marks));
    const copy = await this.#waitFor(load);
    if (copy && !isCurrent(copy, marks)) {
      throw new UnavailableError("Postgres holds an older version of a user than the log's");
    }
    return copy;
  }

  async #waitFor<T>(load: Promise<T>): Promise<T> {
    const startMs = Date.now();
    const waitMs = startMs - this.#hungAtMs < SHORT_WAITS_FOR_MS ? SHORT_WAIT_MS : WAIT_MS;
    try {
      return await withDeadline(load, waitMs, 'Postgres');
    } catch (error) {
      if (Date.now() - startMs > WAIT_MS / 2) this.#hungAtMs = Date.now();
      throw error;
    }
  }

  async #fetch(
    tenantId: string,
    userId: string,
    { readySinceMs }: UserMarks,
  ): Promise<UserAccess | undefined> {
    const loadedMs = Date.now();
    const copy = await this.#directory.loadUserAccess(tenantId, userId);
    this.#hungAtMs = -Infinity;
    // A replica of the first release enables a user without raising their version.
    if (!copy || copy.user.disabled) this.#entries.delete(`${tenantId}/${userId}`);
    else this.#entries.set(`${tenantId}/${copy.user.id}`, { copy, readySinceMs, loadedMs });
    return copy;
  }
}
