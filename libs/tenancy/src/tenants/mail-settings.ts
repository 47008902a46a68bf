import { InputError, line, parseInput, patched, secretText, whole } from '@grantlog/input';
import { z } from 'zod';
import { DEFAULT_PORTS, mailHostOf, parseMailbox, type MailServer } from './mail-server.ts';

export interface MailSettings extends MailServer {
  password?: string | undefined;
}

const fields = z.strictObject({
  host: line(253)
    .refine(
      (text) => mailHostOf(text) !== undefined,
      'must be a host name or an IP address, with no scheme or port',
    )
    .overwrite((text) => mailHostOf(text) ?? text),
  port: whole(1, 65_535).optional(),
  security: z.enum(['starttls', 'tls', 'none']).optional(),
  username: line(254).optional(),
  password: secretText(1).optional(),
  from: line(500).refine(
    (text) => parseMailbox(text) !== undefined,
    'must be like id@example.com or Example <id@example.com>',
  ),
});

const DESTINATION = ['host', 'port', 'security', 'username'] as const;

/**
 * A tenant's server after a change, which is laid over `base` as `patched` says. The stored
 * password is kept only while it goes where it went, or changing the host would be a way to read it.
 */
export function parseMailSettings(
  stored: MailSettings | undefined,
  base: Partial<MailServer>,
  patch: unknown,
): MailSettings {
  const { password: given, ...asked } = parseInput(fields, patched(base, patch));
  const security = asked.security ?? (asked.port === DEFAULT_PORTS.tls ? 'tls' : 'starttls');
  const { host, port = DEFAULT_PORTS[security], username, from } = asked;
  const server = { host, port, security, ...(username && { username }), from };
  if (!username) {
    if (given) throw new InputError('username', 'is required with a password');
    return server;
  }
  const unmoved = DESTINATION.every((name) => stored?.[name] === server[name]);
  const password = given ?? (unmoved ? stored?.password : undefined);
  if (password) return { ...server, password };
  const when = stored?.password
    ? 'again when the host, port, security or username changes'
    : 'with a username';
  throw new InputError('password', `is required ${when}`);
}
