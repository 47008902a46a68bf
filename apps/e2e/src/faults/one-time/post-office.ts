import { randomBytes } from 'node:crypto';
import { freePort, LOOPBACK } from '@grantlog/local-stores';
import { startMailServer, type MailServer } from '../../harness/mail-server.ts';
import { allMailIn, type Mail } from '../../harness/mailbox.ts';

/** A tenant's own SMTP server, which wants a password, and can be down for a while. */
export class PostOffice {
  readonly password = randomBytes(16).toString('hex');
  readonly #port: number;
  /** One for each time that it was started. */
  readonly #folders: string[] = [];
  #server: MailServer | undefined;

  constructor(port: number) {
    this.#port = port;
  }

  static async open(): Promise<PostOffice> {
    const office = new PostOffice(await freePort());
    await office.start();
    return office;
  }

  /** The input of `setMailServer`. */
  get settings(): object {
    const login = { username: 'faults', password: this.password };
    return { host: LOOPBACK, port: this.#port, security: 'NONE', from: 'id@faults.test', ...login };
  }

  async start(): Promise<void> {
    this.#server = await startMailServer({
      port: this.#port,
      authOptional: false,
      allowInsecureAuth: true,
      onAuth: ({ username, password }, _session, done) =>
        done(password === this.password ? null : new Error('Wrong password'), { user: username }),
    });
    this.#folders.push(this.#server.folder);
  }

  async stop(): Promise<void> {
    await this.#server?.stop();
    this.#server = undefined;
  }

  /** The first message with a link that has come for a recipient, without waiting. */
  async linkFor(recipient: string): Promise<Mail | undefined> {
    const all = await Promise.all(this.#folders.map((folder) => allMailIn(folder, recipient)));
    return all.flat().find(({ code }) => code !== '');
  }
}
