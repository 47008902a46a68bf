import { unavailable } from './denial.ts';
import { isJson, type Json } from './json.ts';
import { isSecureUrl, type ResourceServerOptions } from './options.ts';

export class StatusError extends Error {
  readonly status: number;

  constructor(url: string, status: number) {
    super(`${url} answered ${status}`);
    this.status = status;
  }
}

export interface IssuerClient {
  /** A URL from the issuer's metadata, which is kept for good, so an outage cannot take it away. */
  endpoint(name: 'jwks_uri' | 'introspection_endpoint'): Promise<string>;
  fetchJson(url: string, init?: RequestInit): Promise<Json>;
}

/** Any failure to reach the issuer is a 503, and never an invalid_token. */
export function createIssuerClient(options: ResourceServerOptions): IssuerClient {
  const { issuer, timeoutMs = 5000 } = options;
  let metadata: Promise<Json> | undefined;

  async function fetchJson(url: string, init?: RequestInit): Promise<Json> {
    try {
      const signal = AbortSignal.timeout(timeoutMs);
      const response = await fetch(url, { ...init, redirect: 'error', signal });
      const text = await response.text();
      if (response.status !== 200) throw new StatusError(url, response.status);
      const body: unknown = JSON.parse(text);
      if (!isJson(body)) throw new Error(`${url} did not answer with a JSON object`);
      return body;
    } catch (error) {
      throw unavailable(error);
    }
  }

  async function discover(): Promise<Json> {
    const found = await fetchJson(`${issuer}/.well-known/openid-configuration`);
    // RFC 8414 §3.3.
    if (found.issuer !== issuer) throw unavailable(new Error('The metadata names another issuer'));
    return found;
  }

  return {
    fetchJson,
    async endpoint(name) {
      metadata ??= discover().catch((error: unknown) => {
        metadata = undefined;
        throw error;
      });
      const url = (await metadata)[name];
      if (isSecureUrl(url)) return url;
      metadata = undefined;
      throw unavailable(new Error(`The issuer has no usable ${name}`));
    },
  };
}
