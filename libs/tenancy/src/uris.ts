import { without } from '@grantlog/input';
import { isLoopbackHost, isPrivateHost } from '@grantlog/runtime';
import { z } from 'zod';
import { placeholder } from './mistakes.ts';

const MAX_URI = 2000;
// RFC 3986 §2. URL parsers repair anything else, each in its own way.
const URI_CHARACTERS = /^(?:[\w.~:/?#[\]@!$&'()*+,;=-]|%[\dA-Fa-f]{2})*$/;

// A browser runs these, reads them locally or hands them on. None of them names one app.
const REFUSED_SCHEMES = new Set(
  `about blob content data file filesystem ftp intent jar javascript livescript mailto mhtml sms tel
   urn vbscript view-source ws wss`.split(/\s+/),
);

const isWeb = ({ protocol }: URL): boolean => protocol === 'https:' || protocol === 'http:';

/** Reads an absolute URI with no fragment, or says what is wrong with it. */
function readUri(uri: string): URL | string {
  if (uri.length > MAX_URI) return `must have at most ${MAX_URI} characters`;
  if (!URI_CHARACTERS.test(uri)) {
    const character = /\s/.test(uri) ? 'white space, which' : 'a character that';
    return placeholder(uri) ?? `holds ${character} must be percent-encoded`;
  }
  if (/^[^/]+\/\/[^/?]*:\*/.test(uri)) return 'must not have a wildcard as its port';
  if (uri.includes('#')) return 'must not have a fragment';
  const url = URL.parse(uri);
  // `localhost:3000/callback` would pass for a URI with the scheme "localhost".
  if (!url || /^[^:/]+:\d+(?:\/|$)/.test(uri) || (isWeb(url) && !/^\w+:\/\/[^/]/.test(uri))) {
    return 'must be an absolute URI, such as https://app.example.com/path';
  }
  if (/^[^/]+\/\/[^/?]*@/.test(uri)) return 'must not hold a user name or password';
  return url.hostname.includes('*') ? 'must not have a wildcard in its host' : url;
}

/** Whether what is sent there crosses a network unencrypted. */
function isPlainHttp({ protocol, hostname }: URL): boolean {
  return protocol === 'http:' && !isLoopbackHost(hostname) && !hostname.endsWith('.localhost');
}

/** For a redirect URI or an origin that has passed its own check. */
export function needsHttpRedirects(uri: string): boolean {
  return isPlainHttp(new URL(uri));
}

/** Why a URI cannot receive a response (RFC 6749 §3.1.2, RFC 8252 §7, RFC 9700 §2.6). */
function redirectUriProblem(uri: string): string | undefined {
  const url = readUri(uri);
  if (typeof url === 'string') return url;
  const scheme = url.protocol.slice(0, -1);
  if (REFUSED_SCHEMES.has(scheme)) return `must not use the ${scheme} scheme`;
  if (!isPlainHttp(url) || isPrivateHost(url.hostname)) return undefined;
  return 'must use https, because its host is neither loopback nor private';
}

function uri(problemWith: (url: URL, text: string) => string | undefined): z.ZodString {
  return z.string().check(
    without((text) => {
      const url = readUri(text);
      return typeof url === 'string' ? url : problemWith(url, text);
    }),
  );
}

const NOT_WEB = 'must be an https URL';

export const redirectUri = z.string().check(without(redirectUriProblem));

/** RFC 8707 §2. */
export const resourceUri = uri(() => undefined).max(500);

function httpsProblem(url: URL): string | undefined {
  if (!isWeb(url)) return NOT_WEB;
  return isPlainHttp(url) ? 'must use https, unless its host is loopback' : undefined;
}

/** A URL that a browser loads. */
export const imageUrl = uri(httpsProblem);

/** A link may have a fragment, which takes the characters of a query (RFC 3986 §3.5). */
function link(problemWith: (url: URL) => string | undefined): z.ZodString {
  return z.string().check(
    without((text) => {
      const url = readUri(text.replaceAll('#', '?'));
      return typeof url === 'string' ? url : problemWith(url);
    }),
  );
}

/** A page that users may open. */
export const linkUrl = link(httpsProblem);

/** A page, or an e-mail address to write to (RFC 6068). */
export const contactUrl = link((url) => {
  if (isWeb(url)) return httpsProblem(url);
  if (url.protocol !== 'mailto:') return 'must be an https or a mailto URL';
  return /^[^@,/]+@[^@,/]+$/.test(url.pathname) ? undefined : 'must name one e-mail address';
});

/** A URL that this server calls. Which hosts it may reach is the operator's choice. */
export const outboundUrl = uri((url) => (isWeb(url) ? undefined : NOT_WEB));

/** As the Origin header spells it. Hybrid apps have origins such as capacitor://localhost. */
export const browserOrigin = uri((url, text) => {
  if (url.host === '') return 'must be an origin, such as https://app.example.com';
  const origin = `${url.protocol}//${url.host}`;
  return text === origin ? redirectUriProblem(text) : `must be an origin alone: ${origin}`;
});

/** The browser origins that may call the endpoints for a client. */
export function originsOf(client: {
  redirectUris: readonly string[];
  allowedOrigins: readonly string[];
}): string[] {
  const ofRedirects = client.redirectUris.map((text) => new URL(text)).filter(isWeb);
  return [...new Set([...ofRedirects.map(({ origin }) => origin), ...client.allowedOrigins])];
}
