import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import { isLoopbackHost } from '@grantlog/runtime';

/** `tls` is TLS from the first byte (RFC 8314). `starttls` sends nothing until it has upgraded. */
export type MailSecurity = 'starttls' | 'tls' | 'none';

export interface Mailbox {
  name?: string | undefined;
  address: string;
}

export interface SmtpServer {
  /** An IPv6 address has no brackets. */
  host: string;
  port: number;
  /** `opportunistic` upgrades if the server offers it, and is never used where a password could leak. */
  security: MailSecurity | 'opportunistic';
  username?: string | undefined;
  password?: string | undefined;
}

/** A tenant's own server. Its password is kept apart. */
export interface MailServer extends Omit<SmtpServer, 'password'> {
  security: MailSecurity;
  /** `mail@example.com` or `Example <mail@example.com>`. */
  from: string;
}

export const DEFAULT_PORTS = { starttls: 587, tls: 465, none: 25 };

/** A host name in Punycode or an IP address, or undefined for any other text. */
export function mailHostOf(text: string): string | undefined {
  const bare = text.replace(/^\[(.*)\]$/, '$1');
  if (isIP(bare) && !bare.includes('%')) return bare.toLowerCase();
  const name = /[\s/\\?#%:]/.test(text) ? '' : domainToASCII(text);
  return name.length <= 253 && /^[\w-]{1,63}(?:\.[\w-]{1,63})*$/.test(name) ? name : undefined;
}

/** What follows the @ of an e-mail address, in Punycode, if mail can be sent there. */
export function mailDomainOf(text: string): string | undefined {
  const host = mailHostOf(text);
  return host && !isIP(host) ? host : undefined;
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part);
  } catch {
    return undefined;
  }
}

/** The server that `smtp://user:password@host:port` or `smtps://…` names, or what is wrong. */
export function parseSmtpUrl(text: string): SmtpServer | string {
  const url = /^smtps?:\/\//.test(text) ? URL.parse(text) : null;
  const [username, password] = [url?.username ?? '', url?.password ?? ''].map(decoded);
  const host = mailHostOf(decoded(url?.hostname ?? '') ?? '');
  const whole = url && url.pathname.length <= 1 && url.hash === '' && url.port !== '0';
  if (!whole || !host || username === undefined || password === undefined) {
    return 'must be like smtp://user:password@host:587 or smtps://user:password@host:465, with the user and password percent-encoded';
  }
  if (Boolean(username) !== Boolean(password)) return 'must have a user and a password, or neither';
  const asked = /^\?security=(starttls|none)$/.exec(url.search)?.[1];
  const implicit = url.protocol === 'smtps:';
  if (url.search !== '' && (implicit || !asked)) {
    return 'takes no option but ?security=none or ?security=starttls, after smtp://';
  }
  const port = Number(url.port || DEFAULT_PORTS[implicit ? 'tls' : 'starttls']);
  const server = { host, port, ...(username && { username, password }) };
  if (implicit) return { ...server, security: 'tls' };
  if (asked === 'none') return { ...server, security: 'none' };
  const local = !asked && isLoopbackHost(url.hostname.toLowerCase());
  return { ...server, security: local ? 'opportunistic' : 'starttls' };
}

const ATOM = "[\\w!#$%&'*+/=?^`{|}~-]+";
const PLAIN_ADDRESS = new RegExp(`^(${ATOM}(?:\\.${ATOM})*)@([^@]+)$`);

/** Reads `mail@example.com` or `Example <mail@example.com>`. */
export function parseMailbox(text: string): Mailbox | undefined {
  if (text.length > 500 || /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/u.test(text)) return undefined;
  const [, label = '', inner = text] = /^([^<>]*)<([^<>]*)>$/.exec(text.trim()) ?? [];
  const [, local, domain = ''] = PLAIN_ADDRESS.exec(inner.trim()) ?? [];
  const host = mailDomainOf(domain);
  if (!local || !host || local.length + host.length >= 254) return undefined;
  const name = label.trim().replace(/^"(.*)"$/, '$1');
  return { ...(name && { name }), address: `${local}@${host}` };
}
