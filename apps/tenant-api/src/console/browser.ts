import type { IncomingHttpHeaders } from 'node:http';
import type { Settings } from '@grantlog/service';
import { parseCookie, stringifySetCookie } from 'cookie';

const HEADER = 'grantlog-console';
const STATE_SECONDS = 3600;

/** A request from the console's own page, with the cookies that count only there. */
export interface ConsoleBrowser {
  /** Whom the tab believes that it acts for: a tenant's id, `operator` or `none`. */
  readonly actsFor: string;
  readonly session: string | undefined;
  /** The secret that ties a sign-in at an issuer to this browser. */
  readonly state: string | undefined;
  /** The Set-Cookie lines for the answer. */
  readonly pending: string[];
  /** Undefined removes the cookie. */
  setSession(secret: string | undefined): void;
  setState(secret: string): void;
}

interface Request {
  method: string;
  headers: IncomingHttpHeaders;
}

/** SameSite is not enough: another port or a sibling host is the same site, and another origin. */
function isFromOwnPage({ method, headers }: Request, { origin }: URL): boolean {
  return (
    method === 'POST' &&
    headers.origin === origin &&
    (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin' &&
    /^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')
  );
}

/** Undefined for any other request, whose cookies are then never read. */
export function consoleBrowserOf(
  request: Request,
  settings: Pick<Settings, 'console' | 'publicUrl'>,
): ConsoleBrowser | undefined {
  const { [HEADER]: actsFor, authorization, cookie = '' } = request.headers;
  if (!settings.console || typeof actsFor !== 'string' || authorization !== undefined) {
    return undefined;
  }
  const url = new URL(settings.publicUrl);
  if (!isFromOwnPage(request, url)) return undefined;

  // Browsers share a host's cookies among its ports. The port in the name keeps two servers apart,
  // and the path keeps the cookie from an app beside this one. __Host- allows no path.
  const secure = url.protocol === 'https:';
  const name = `${secure ? '__Host-' : ''}grantlog_console${url.port && `_${url.port}`}`;
  const scope = { path: secure ? '/' : '/graphql', secure, httpOnly: true };
  const received = parseCookie(cookie, { decode: (value) => value });
  const pending: string[] = [];
  function set(which: string, value: string, maxAge: number | undefined): void {
    pending.push(stringifySetCookie({ name: which, value, maxAge, sameSite: 'strict', ...scope }));
  }
  return {
    actsFor,
    session: received[name],
    state: received[`${name}_state`],
    pending,
    // With no Max-Age, it also goes when the browser is closed.
    setSession: (secret) => set(name, secret ?? '', secret === undefined ? 0 : undefined),
    setState: (secret) => set(`${name}_state`, secret, STATE_SECONDS),
  };
}
