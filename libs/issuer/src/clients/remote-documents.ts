import { Refusal } from '@grantlog/grants';
import { OutboundError, type OutboundResponse } from '@grantlog/outbound';
import { LRUCache } from 'lru-cache';
import type { Issuer } from '../issuer.ts';

const MAX_BYTES = 32 * 1024;
const MAX_CACHED_BYTES = 8 * 1024 * 1024;
const ENTRY_BYTES = 1024;
const TIMEOUT_MS = 3000;
const KEEP_SECONDS = { least: 30, usual: 300, most: 3600 };

function keepMs({ headers }: OutboundResponse): number {
  const control = headers['cache-control'] ?? '';
  const stated = /no-store|no-cache/i.test(control) ? 0 : /\bmax-age=(\d+)/i.exec(control)?.[1];
  const { least, usual, most } = KEEP_SECONDS;
  return 1000 * Math.min(most, Math.max(least, Number(stated ?? usual)));
}

/** A copy from before the client's tokens were revoked may hold the very key that leaked. */
function keyOf({ tenant }: Issuer, url: string, clientEpoch: number): string {
  return `${tenant.id} ${tenant.epoch} ${clientEpoch} ${url}`;
}

/**
 * JSON that clients publish, read through the guarded HTTP client. Failures are not kept,
 * and a copy is never used past its time: it authenticates a client, which may have dropped a key.
 */
export class RemoteDocuments<T extends object> {
  readonly #name: string;
  readonly #read: (json: unknown, issuer: Issuer, url: string) => T;
  readonly #cache = new LRUCache<string, T>({ maxSize: MAX_CACHED_BYTES });
  readonly #fetching = new Map<string, Promise<T>>();

  /** `read` throws a `Refusal` for a document that is not acceptable. */
  constructor(name: string, read: (json: unknown, issuer: Issuer, url: string) => T) {
    this.#name = name;
    this.#read = read;
  }

  /** The copy in hand, or the one on its way. */
  known(issuer: Issuer, url: string, clientEpoch: number): T | Promise<T> | undefined {
    const key = keyOf(issuer, url, clientEpoch);
    return this.#cache.get(key) ?? this.#fetching.get(key);
  }

  fetch(issuer: Issuer, url: string, clientEpoch: number): Promise<T> {
    const key = keyOf(issuer, url, clientEpoch);
    const fetching =
      this.#fetching.get(key) ??
      this.#load(issuer, url, key).finally(() => this.#fetching.delete(key));
    this.#fetching.set(key, fetching);
    return fetching;
  }

  async #load(issuer: Issuer, url: string, key: string): Promise<T> {
    const response = await this.#request(issuer, url);
    const { status, body } = response;
    // The client has withdrawn the document, so the copy in hand must not speak for it.
    if (status === 404 || status === 410) this.#cache.delete(key);
    if (status !== 200) throw this.#failure(status >= 500 || status === 429, `Status ${status}`);
    let json: unknown;
    try {
      json = JSON.parse(body);
    } catch {
      throw this.#failure(false, 'It is not JSON');
    }
    const document = this.#read(json, issuer, url);
    this.#cache.set(key, document, { ttl: keepMs(response), size: body.length + ENTRY_BYTES });
    return document;
  }

  async #request({ platform }: Issuer, url: string): Promise<OutboundResponse> {
    const headers = { accept: 'application/json, application/jwk-set+json' };
    try {
      const bounds = { timeoutMs: TIMEOUT_MS, maxBytes: MAX_BYTES };
      return await platform.outbound.request({ url, headers, ...bounds });
    } catch (error) {
      if (!(error instanceof OutboundError)) throw error;
      throw this.#failure(['unreachable', 'timeout'].includes(error.failure), error.message);
    }
  }

  /** An outage of the client's host does not make the client invalid. */
  #failure(isOutage: boolean, cause: string): Refusal {
    const code = isOutage ? 'temporarily_unavailable' : 'invalid_client';
    return new Refusal(code, `The client's ${this.#name} could not be read. ${cause}`);
  }
}
