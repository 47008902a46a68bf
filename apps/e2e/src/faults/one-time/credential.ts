import { StuckError, type Page } from '../../harness/user-agent.ts';
import type { OneTimeKind } from '../checker/history.ts';
import type { Reply, Result } from '../workload/http.ts';
import { hashOf, type Reading } from '../workload/recorder.ts';
import type { Roamer } from '../workload/roamer.ts';
import type { AccountRealm } from './account-realm.ts';

/** The one request that presents a credential, and the browser that is about to send it. */
export interface Presentation {
  browser: Roamer;
  url: string | URL;
  body: string | URLSearchParams;
  headers?: Record<string, string>;
}

export interface Credential {
  kind: OneTimeKind;
  /** Unique within a run. */
  value: string;
  /** Takes a browser that has no session to the point at which it can be presented. */
  approach(): Promise<Presentation>;
}

const SESSION_COOKIE = /^grantlog_(session|console)\w*=[^;]/;

export function formOn(browser: Roamer, page: Page, typed: Record<string, string>): Presentation {
  const form = page.forms.find(({ fields }) => Object.keys(typed).every((name) => name in fields));
  if (!form) throw new StuckError(page);
  return { browser, url: form.action, body: new URLSearchParams({ ...form.fields, ...typed }) };
}

function verdictOn({ status, body }: Reply): Reading<never> {
  if (body.includes('"UNAVAILABLE"')) return { outcome: 'unavailable' };
  if (status >= 500) return { outcome: 'unfit', detail: `${status} ${body.slice(0, 200)}` };
  return { outcome: 'no', detail: String(status) };
}

/** Each of these credentials signs a browser in, so it has worked exactly when a session is set. */
export async function present(
  { recorder, tenant }: AccountRealm,
  { kind, value }: Credential,
  { browser: original, url, ...request }: Presentation,
): Promise<Reading<never>> {
  const browser = original.copy();
  const startMs = performance.now();
  let isSignedIn = false;
  async function send(): Promise<Result> {
    const response = await browser.request(url, { method: 'POST', ...request });
    const { status, headers } = response;
    isSignedIn = headers.getSetCookie().some((line) => SESSION_COOKIE.test(line));
    return { status, retryAfter: headers.has('retry-after'), body: await response.text() };
  }
  const result = await send().catch((): Result => 'silent');
  recorder.secrets.push(...browser.cookies.values());
  const begun = {
    kind,
    tenant: tenant.id,
    subject: hashOf(value),
    replica: browser.replica,
    startMs,
  };
  return recorder.note(begun, result, (reply) =>
    isSignedIn ? { outcome: 'yes' } : verdictOn(reply),
  );
}
