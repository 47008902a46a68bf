import { loadSettings, readVariable } from '@grantlog/service';
import { Option, type Command } from 'commander';
import { z } from 'zod';

export interface ApiOptions {
  url?: string | undefined;
  key?: string | undefined;
}

/** An error that the tenant API answered with. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  /** The path of the input that it is about. */
  readonly field: string | undefined;

  constructor(message: string, field: string | undefined) {
    super(message);
    this.field = field;
  }
}

/** The server or its gateway cannot serve a request now, and may soon. */
export class ApiBusyError extends Error {
  override readonly name = 'ApiBusyError';
  readonly retryAfterMs: number;

  constructor(message: string, retryAfterMs: number) {
    super(message);
    this.retryAfterMs = retryAfterMs;
  }
}

const TIMEOUT_MS = 60_000;
const BUSY_STATUSES = [429, 502, 503, 504];

const answer = z.object({
  data: z.unknown().optional(),
  errors: z
    .array(
      z.object({
        message: z.string(),
        extensions: z.object({ field: z.string().optional() }).optional(),
      }),
    )
    .optional(),
});

export function withApiOptions(command: Command): Command {
  return command
    .option(
      '--url <url>',
      "Grantlog's URL (default: GRANTLOG_URL, GRANTLOG_PUBLIC_URL, or this machine)",
    )
    .addOption(new Option('--key <key>', "a tenant's API key").env('GRANTLOG_API_KEY'));
}

function endpointOf({ url }: ApiOptions): URL {
  const { env } = process;
  const text = url ?? readVariable(env, 'GRANTLOG_URL') ?? loadSettings(env).publicUrl;
  const base = URL.parse(text.trim());
  if (!base || !/^https?:$/.test(base.protocol) || base.username || base.password) {
    const source = url === undefined ? 'GRANTLOG_URL' : '--url';
    throw new Error(`${source} must be a URL such as https://id.example.com`);
  }
  return new URL('/graphql', base);
}

/** Sends one operation. The caller reads the response. */
export async function postToApi(
  options: ApiOptions,
  body: { query: string; variables: object },
  request: { headers?: Record<string, string>; signal?: AbortSignal } = {},
): Promise<Response> {
  const key = options.key?.trim() || readVariable(process.env, 'GRANTLOG_API_KEY');
  if (!key) throw new Error("Set GRANTLOG_API_KEY to a tenant's API key");
  if (!/^[\x21-\x7e]+$/.test(key)) throw new Error('The API key holds a character that no key has');
  const endpoint = endpointOf(options);
  return fetch(endpoint, {
    method: 'POST',
    redirect: 'error',
    headers: {
      authorization: `Bearer ${key}`,
      'content-type': 'application/json',
      ...request.headers,
    },
    body: JSON.stringify(body),
    signal: request.signal,
  }).catch((error: Error) => {
    const reason = error.cause instanceof Error ? error.cause : error;
    throw new Error(`${endpoint.href} gave no answer: ${reason.message}`, { cause: error });
  });
}

/** The data of one operation. Throws an `ApiError` for the first error in the answer. */
export async function callApi<T>(
  options: ApiOptions,
  query: string,
  variables: object,
  shape: z.ZodType<T>,
  stopping?: AbortSignal,
): Promise<T> {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const signal = stopping ? AbortSignal.any([timeout, stopping]) : timeout;
  const response = await postToApi(options, { query, variables }, { signal });
  const body = answer.safeParse(await response.json().catch(() => undefined)).data;
  const error = body?.errors?.[0];
  if (BUSY_STATUSES.includes(response.status)) {
    const message = error?.message ?? `${response.url} answered ${response.status}`;
    throw new ApiBusyError(message, 1000 * Number(response.headers.get('retry-after')) || 0);
  }
  if (error) throw new ApiError(error.message, error.extensions?.field);
  const data = shape.safeParse(body?.data);
  if (data.success) return data.data;
  if (response.status === 413) throw new Error('The request is larger than the tenant API takes');
  throw new Error(`${response.url} answered ${response.status}, and not as the tenant API does`);
}
