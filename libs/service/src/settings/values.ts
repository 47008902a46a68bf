import { parseMailbox, parseSmtpUrl, type Mailbox, type SmtpServer } from '@grantlog/tenancy';
import ipaddr from 'ipaddr.js';
import { X509Certificate } from 'node:crypto';
import { isIPv4, isIPv6 } from 'node:net';
import { z } from 'zod';

/** Parses a variable's text. No message repeats the text, which may be a secret. */
export type Value<T> = z.ZodType<T, string>;

export function whole(min: number, max: number): Value<number> {
  const fits = (text: string): boolean => /^\d+$/.test(text) && +text >= min && +text <= max;
  return z.string().refine(fits, `must be a whole number from ${min} to ${max}`).transform(Number);
}

export function oneOf<const T extends readonly [string, ...string[]]>(
  ...names: T
): Value<T[number]> {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(names, `must be one of ${names.join(', ')}`));
}

export function listOf<T>(item: Value<T>): Value<T[]> {
  const split = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);
  return z.string().transform(split).pipe(z.array(item));
}

export function secret(minLength: number): Value<string> {
  const pattern = new RegExp(`^[\\x21-\\x2b\\x2d-\\x7e]{${minLength},1024}$`);
  return z
    .string()
    .regex(
      pattern,
      `must be ${minLength} to 1024 ASCII characters with no space or comma; ` +
        'make one with `openssl rand -hex 32`',
    );
}

export function url(...schemes: string[]): Value<string> {
  const fits = (text: string): boolean =>
    URL.canParse(text) && schemes.some((scheme) => text.startsWith(`${scheme}://`));
  return z.string().refine(fits, `must be a URL that starts with ${schemes.join(':// or ')}://`);
}

// With Sentinel it names several hosts, which URL cannot parse.
export const redisUrl: Value<string> = z
  .string()
  .refine(
    (text) =>
      /^rediss?\+sentinel:\/\/[^/]+\/[^/]+/.test(text) ||
      (/^rediss?:\/\/./.test(text) && URL.canParse(text)),
    'must be like redis://host:6379, rediss://host:6379 or redis+sentinel://host:26379/name',
  );

export const smtpUrl: Value<SmtpServer> = z.string().transform((text, context) => {
  const server = parseSmtpUrl(text);
  if (typeof server !== 'string') return server;
  context.addIssue(server);
  return z.NEVER;
});

export const mailbox: Value<Mailbox> = z.string().transform((text, context) => {
  const parsed = parseMailbox(text);
  if (!parsed) context.addIssue('must be like id@example.com or Example <id@example.com>');
  return parsed ?? z.NEVER;
});

export const flag: Value<boolean> = z.stringbool('must be true or false');

export const fraction: Value<number> = z
  .string()
  .regex(/^(0(\.\d+)?|1(\.0+)?)$/, 'must be a number from 0 to 1')
  .transform(Number);

export const origin: Value<string> = url('https', 'http')
  .refine(
    (text) => !URL.canParse(text) || new URL(text).href === `${new URL(text).origin}/`,
    'must be a scheme, host and port alone, such as https://id.example.com',
  )
  .transform((text) => new URL(text).origin);

export const host: Value<string> = z
  .string()
  .refine(
    (text) =>
      URL.canParse(`http://${text.includes(':') ? `[${text}]` : text}`) && /^[\w.:-]+$/.test(text),
    'must be a host name or an IP address, with no port',
  );

export const hostAndPort: Value<string> = z.string().refine((text) => {
  const port = Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(text)?.[1]);
  return port >= 1 && port <= 65_535;
}, 'must be a list of host:port');

export const dnsServer: Value<string> = z.string().refine((text) => {
  const [, v6, v4, port = '53'] = /^(?:\[(.+)\]|([\d.]+))(?::(\d+))?$/.exec(text) ?? [];
  const isAddress = v4 === undefined ? isIPv6(v6 ?? text) : isIPv4(v4);
  return isAddress && +port >= 1 && +port <= 65_535;
}, 'must be a list of IP addresses, each with an optional port, such as 192.0.2.53:5353');

/** A single IP address becomes a range of one. */
export const ipRange: Value<string> = z
  .string()
  .transform((text) => (text.includes('/') ? text : `${text}/${text.includes(':') ? 128 : 32}`))
  .refine(
    (text) => ipaddr.IPv4.isValidCIDRFourPartDecimal(text) || ipaddr.IPv6.isValidCIDR(text),
    'must be a list of IP addresses or CIDR ranges, such as 10.0.0.0/8',
  );

function isCertificate(pem: string): boolean {
  try {
    return new X509Certificate(pem).raw.length > 0;
  } catch {
    return false;
  }
}

export const certificates: Value<string> = z
  .string()
  .refine(isCertificate, 'must be PEM certificates; to give a path, add _FILE to the name');
