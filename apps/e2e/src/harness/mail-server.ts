import { freePort, LOOPBACK, scratchFolder } from '@grantlog/local-stores';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';
import { mailboxIn } from './mailbox.ts';

export interface MailServer {
  port: number;
  /** Holds a folder for each recipient, which `mailIn` reads from any process. */
  folder: string;
  /** What makes it a Grantlog's own mail server. */
  settings: { GRANTLOG_SMTP_URL: string; GRANTLOG_MAIL_FROM: string };
  stop(): Promise<void>;
}

/** A real SMTP server on loopback. By default it takes everything, with no TLS and no password. */
export async function startMailServer({
  port: wanted,
  ...options
}: SMTPServerOptions & { port?: number } = {}): Promise<MailServer> {
  const folder = scratchFolder('mail');
  const port = wanted ?? (await freePort());
  let count = 0;

  async function keep(recipients: string[], message: Buffer): Promise<void> {
    for (const mailbox of recipients.map((recipient) => mailboxIn(folder, recipient))) {
      const name = `${String((count += 1)).padStart(8, '0')}.eml`;
      await mkdir(mailbox, { recursive: true });
      await writeFile(join(folder, name), message);
      await rename(join(folder, name), join(mailbox, name));
    }
  }

  const smtp = new SMTPServer({
    authOptional: true,
    hideSTARTTLS: options.key === undefined,
    disableReverseLookup: true,
    closeTimeout: 1,
    onData(stream, { envelope }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      buffer(stream)
        .then((message) => keep(recipients, message))
        .then(() => done(), done);
    },
    ...options,
  });
  // Tests make clients hang up and refuse certificates.
  smtp.on('error', () => undefined);
  await new Promise<void>((resolve) => smtp.listen(port, LOOPBACK, resolve));
  return {
    port,
    folder,
    settings: {
      GRANTLOG_SMTP_URL: `smtp://${LOOPBACK}:${port}`,
      GRANTLOG_MAIL_FROM: 'id@grantlog.test',
    },
    stop: () => new Promise((resolve) => smtp.close(() => resolve())),
  };
}
