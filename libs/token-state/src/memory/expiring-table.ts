const SLOT_SECONDS = 5;

export interface Entry<Value> {
  readonly key: string;
  readonly tenant: Tenant<Value>;
  value: Value;
  /** In seconds since 1970. It may be moved, but is never freed before its first value. */
  expiresAt: number;
}

interface Tenant<Value> {
  readonly id: string;
  readonly entries: Map<string, Entry<Value>>;
}

const slotOf = (seconds: number): number => Math.floor(seconds / SLOT_SECONDS);

/** Entries are filed by the time they expire, so a sweep costs only what it frees. */
export class ExpiringTable<Value> {
  readonly #tenants = new Map<string, Tenant<Value>>();
  readonly #slots = new Map<number, Entry<Value>[]>();
  #nextSlot = slotOf(Date.now() / 1000);
  #size = 0;

  /** Counts all that still takes memory, expired or not. */
  get size(): number {
    return this.#size;
  }

  get(tenantId: string, key: string, now: number): Entry<Value> | undefined {
    const entry = this.#tenants.get(tenantId)?.entries.get(key);
    return entry && entry.expiresAt > now ? entry : undefined;
  }

  set(tenantId: string, key: string, value: Value, expiresAt: number): Entry<Value> {
    let tenant = this.#tenants.get(tenantId);
    if (!tenant) this.#tenants.set(tenantId, (tenant = { id: tenantId, entries: new Map() }));
    const entry = { key, tenant, value, expiresAt };
    tenant.entries.set(key, entry);
    this.#file(entry);
    this.#size += 1;
    return entry;
  }

  sweep(now: number): void {
    for (const end = slotOf(now); this.#nextSlot < end; this.#nextSlot += 1) {
      for (const entry of this.#slots.get(this.#nextSlot) ?? []) {
        if (entry.expiresAt > now) this.#file(entry);
        else this.#free(entry);
      }
      this.#slots.delete(this.#nextSlot);
    }
  }

  #file(entry: Entry<Value>): void {
    const number = Math.max(slotOf(entry.expiresAt), this.#nextSlot);
    const slot = this.#slots.get(number);
    if (slot) slot.push(entry);
    else this.#slots.set(number, [entry]);
  }

  #free(entry: Entry<Value>): void {
    this.#size -= 1;
    const { id, entries } = entry.tenant;
    // The key may have been set again since.
    if (entries.get(entry.key) !== entry) return;
    entries.delete(entry.key);
    if (entries.size === 0) this.#tenants.delete(id);
  }
}
