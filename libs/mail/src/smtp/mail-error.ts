const MAX_REPLY = 200;

/** Why a message was not sent. The text is for a tenant, and holds no secret and no recipient. */
export class MailError extends Error {
  override readonly name = 'MailError';
  /** Whether trying again is of no use. Wrong settings never are: they can be put right. */
  readonly permanent: boolean;
  /** Whether this message or its recipient is at fault, and others may get through. */
  readonly aboutMessage: boolean;
  /** What the server said, without anything that it may have quoted from us. */
  readonly reply: string | undefined;

  constructor(
    message: string,
    { permanent = false, aboutMessage = permanent, reply }: Partial<MailError> = {},
  ) {
    super(message);
    this.permanent = permanent;
    this.aboutMessage = aboutMessage;
    this.reply = reply;
  }
}

function fieldOf(error: unknown, name: string): string {
  const value: unknown = typeof error === 'object' && error ? Reflect.get(error, name) : undefined;
  return typeof value === 'string' ? value : '';
}

function redacted(reply: string, secrets: readonly string[]): string {
  const words = reply.slice(0, 5 * MAX_REPLY).split(/[\s\p{C}]+/u);
  const parts = secrets.flatMap((secret) => secret.toLowerCase().split(/\s+/)).filter(Boolean);
  const tells = (word: string): boolean =>
    /@|:\/\/|[\w+/=-]{24}/.test(word) ||
    parts.some((part) => part.length > 2 && word.toLowerCase().includes(part));
  return words
    .map((word) => (tells(word) ? '[hidden]' : word))
    .join(' ')
    .slice(0, MAX_REPLY)
    .toWellFormed();
}

const REFUSED: Record<string, string> = {
  'MAIL FROM': 'the sender',
  'RCPT TO': 'the recipient',
  DATA: 'the message',
};

function problemOf(error: unknown, answered: boolean): string {
  const code = fieldOf(error, 'code');
  const message = fieldOf(error, 'message');
  const refused = REFUSED[fieldOf(error, 'command')];
  if (code === 'EAUTH') return 'The mail server refused the user name or password';
  if (answered && refused) return `The mail server refused ${refused}`;
  if (answered && code === 'ETLS') return 'The mail server does not offer STARTTLS';
  if (answered) return 'The mail server refused the connection';
  if (/certificate|altnames/i.test(message)) {
    return "The mail server's certificate is not trusted, has expired, or is for another host name";
  }
  if (code === 'ETLS' || /\b(?:SSL|TLS)\b/.test(message)) {
    return 'TLS could not be set up. Check that the port and the kind of security belong together';
  }
  if (code === 'ETIMEDOUT') {
    return 'The mail server did not answer in time. Check the host, the port and the kind of security';
  }
  if (code === 'EPROTOCOL') return 'What answers on that port does not speak SMTP';
  if (code === 'ECONNECTION' || code === 'ESOCKET') return 'The mail server closed the connection';
  return `The mail server could not be reached (${code || 'no cause given'})`;
}

/** Puts an error of nodemailer or of a socket into plain words. */
export function mailErrorOf(error: unknown, secrets: readonly string[]): MailError {
  // Only a refusal in SMTP's own form is repeated, so that no other service's banner is.
  const [, status, reply = ''] =
    /^([45]\d\d)(?:[ -](.*))?$/s.exec(fieldOf(error, 'response')) ?? [];
  if (!status) return new MailError(problemOf(error, false));
  const late = ['RCPT TO', 'DATA'].includes(fieldOf(error, 'command'));
  // RFC 4954 §6 and RFC 3463 §3.8: these say that we must sign in, or may not relay.
  const aboutSettings = status === '530' || /\b(?:relay|authenticat)/i.test(reply);
  const aboutMessage = late && !aboutSettings && status !== '421';
  return new MailError(`${problemOf(error, true)} (${status})`, {
    permanent: status.startsWith('5') && aboutMessage,
    aboutMessage,
    reply: redacted(reply, secrets) || undefined,
  });
}
