import { Refusal } from './refusal.ts';

export type Json = Record<string, unknown>;

export interface Caller {
  slug: string;
  clientId: string;
  secret: string;
  signal: AbortSignal;
}

function objectIn(text: string): Json | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? { ...value } : undefined;
  } catch {
    return undefined;
  }
}

export function textAt(json: Json, name: string): string {
  const value = json[name];
  return typeof value === 'string' ? value : '';
}

/**
 * The URL with the slug answers even when the issuer is on a domain of its own, and it has the
 * console's origin. So the content security policy need allow no other.
 */
async function call({ slug, signal }: Caller, path: string, init: RequestInit): Promise<Json> {
  const response = await fetch(`/t/${slug}${path}`, { ...init, signal, credentials: 'omit' }).catch(
    () => Promise.reject(new Error('The server did not answer. Check your connection')),
  );
  const answer = objectIn(await response.text());
  if (response.ok && answer) return answer;
  throw new Refusal(
    textAt(answer ?? {}, 'error') || `HTTP ${response.status}`,
    textAt(answer ?? {}, 'error_description'),
  );
}

export function post(caller: Caller, path: string, form: Record<string, string>): Promise<Json> {
  const body = new URLSearchParams({ ...form, client_id: caller.clientId });
  if (caller.secret) body.set('client_secret', caller.secret);
  return call(caller, path, { method: 'POST', body });
}

export function userInfo(caller: Caller, accessToken: string): Promise<Json> {
  return call(caller, '/userinfo', { headers: { authorization: `Bearer ${accessToken}` } });
}
