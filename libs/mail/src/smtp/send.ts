import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { getCACertificates } from 'node:tls';
import type { Mailbox, SmtpServer } from '@grantlog/tenancy';
import type { WrittenMail } from '../writing/write.ts';
import { MailError, mailErrorOf } from './mail-error.ts';
import { recipientOf } from './recipient.ts';

const MAX_RESPONSE_BYTES = 16 * 1024;

/** Opens the TCP connection. It may reject with a `MailError`. */
export type Connect = (server: SmtpServer, signal: AbortSignal) => Promise<Socket>;

export interface Sending {
  server: SmtpServer;
  /** Certificate authorities to trust besides Node's own, in PEM. */
  ca?: string | undefined;
  /** By default any host is reached, which is right only for the operator's own. */
  connect?: Connect | undefined;
  /** The host name that we greet with. */
  clientName: string;
  /** The same on every try, so that a mailbox can drop a repeat. */
  id: string;
  from: Mailbox;
  to: string;
  mail: WrittenMail;
  /** Texts that an error must not repeat. */
  secrets?: readonly string[];
  /** The only time limit. */
  signal: AbortSignal;
}

const connectDirectly: Connect = async ({ host, port }, signal) => {
  const socket = connect({ host, port, signal });
  await once(socket, 'connect');
  return socket;
};

/** A reader would decode what looks like an encoded word (RFC 2047 §2). */
const headerText = (text: string): string => text.replaceAll('=?', '= ?');

// nodemailer is loaded at the first message, so an installation that sends none never pays for it.
async function compose({ id, from, mail }: Sending, recipient: string): Promise<Buffer> {
  const { default: MailComposer } = await import('nodemailer/lib/mail-composer');
  const composer = new MailComposer({
    ...mail,
    subject: headerText(mail.subject),
    from: { name: headerText(from.name ?? ''), address: from.address },
    to: { name: '', address: recipient },
    messageId: `<${id}@${from.address.split('@')[1]}>`,
    // RFC 3834 §5
    headers: { 'Auto-Submitted': 'auto-generated' },
  });
  return composer.compile().build();
}

async function converse(sending: Sending, recipient: string): Promise<void> {
  const { server, ca, signal } = sending;
  const { default: SMTPConnection } = await import('nodemailer/lib/smtp-connection');
  const message = await compose(sending, recipient);
  signal.throwIfAborted();
  const socket = await (sending.connect ?? connectDirectly)(server, signal);
  // Given the socket, nodemailer resolves nothing. The host is what the certificate must name.
  const connection = new SMTPConnection({
    connection: socket,
    host: server.host,
    port: server.port,
    name: sending.clientName,
    secure: server.security === 'tls',
    requireTLS: server.security === 'starttls',
    ignoreTLS: server.security === 'none',
    maxResponseSize: MAX_RESPONSE_BYTES,
    tls: {
      // On loopback nobody is in between, and a local relay's certificate is its own making.
      rejectUnauthorized: server.security !== 'opportunistic',
      ...(ca && { ca: [...getCACertificates(), ca] }),
    },
  });
  try {
    await new Promise<void>((resolve, reject) => {
      const then = (next: () => void) => (error?: Error | null) => (error ? reject(error) : next());
      const envelope = { from: sending.from.address, to: [recipient] };
      const send = (): void => connection.send(envelope, message, then(resolve));
      const { username: user, password: pass } = server;
      signal.addEventListener('abort', reject);
      socket.on('error', reject);
      connection.on('error', reject);
      connection.connect(then(user ? () => connection.login({ user, pass }, then(send)) : send));
    });
    connection.quit();
    socket.setTimeout(1000, () => socket.destroy());
  } catch (error) {
    connection.close();
    socket.destroy();
    throw error;
  }
}

/** Resolves once the server has taken the message. Rejects with a `MailError`. */
export async function sendMail(sending: Sending): Promise<void> {
  const { server, to, signal, secrets = [] } = sending;
  const recipient = recipientOf(to);
  if (!recipient) {
    throw new MailError('Mail cannot be sent to such an e-mail address', { permanent: true });
  }
  try {
    await converse(sending, recipient);
  } catch (error) {
    if (error instanceof MailError) throw error;
    const { username = '', password = '' } = server;
    const encoded = [password, `\0${username}\0${password}`].map((text) =>
      Buffer.from(text).toString('base64'),
    );
    const hidden = [...secrets, ...to.split('@'), username, password, ...encoded];
    throw mailErrorOf(signal.aborted ? { code: 'ETIMEDOUT' } : error, hidden);
  }
}
