import type { UserAccess } from '@grantlog/accounts';
import type { UserSource } from '@grantlog/grants/token';
import { UnavailableError } from '@grantlog/runtime';
import { configVersionWrite, facts, userVersionWrite, type Write } from '@grantlog/token-state';
import type { Issuer } from './issuer.ts';

/** A tenant's users as one request sees them. It sees one copy of each, however often it asks. */
export class RequestUsers implements UserSource {
  readonly #issuer: Issuer;
  readonly #versions = new Map<string, number>();
  readonly #copies = new Map<string, Promise<UserAccess | undefined>>();

  constructor(issuer: Issuer) {
    this.#issuer = issuer;
  }

  /** Takes a version that came along with the user's epoch, which saves a round trip. */
  noteVersion(userId: string, version: number): void {
    this.#versions.set(userId, version);
  }

  user(id: string): Promise<UserAccess | undefined> {
    let copy = this.#copies.get(id);
    if (!copy) this.#copies.set(id, (copy = this.#find(id)));
    return copy;
  }

  userIfAvailable(id: string): Promise<UserAccess | undefined> {
    return this.user(id).catch((error: unknown) => {
      if (error instanceof UnavailableError) return undefined;
      throw error;
    });
  }

  async #find(id: string): Promise<UserAccess | undefined> {
    const { tenant, replica, platform, readySinceMs, nowMs } = this.#issuer;
    const version = this.#versions.get(id) ?? (await this.#issuer.read(facts.userVersion(id))) ?? 0;
    const { accessVersion } = tenant;
    const copy = await replica.users.user(tenant.id, id, { version, accessVersion, readySinceMs });
    if (!copy) return undefined;

    // Postgres can be ahead of token state. Other replicas must know before it is acted on.
    const writes: Write[] = [];
    if (copy.version > version) writes.push(userVersionWrite(id, copy.version, nowMs));
    if (copy.accessVersion > tenant.version) {
      writes.push(configVersionWrite(copy.accessVersion, nowMs));
    }
    if (writes.length > 0) await platform.state.apply(tenant.id, writes);
    return copy.user.disabled ? undefined : copy;
  }
}
