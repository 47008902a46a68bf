import { waitFor } from '@grantlog/local-stores';
import { StuckError } from '../../harness/user-agent.ts';
import type { Random } from '../random.ts';
import { hashOf, isVerdict } from '../workload/recorder.ts';
import type { AccountRealm } from './account-realm.ts';
import { present, type Credential } from './credential.ts';
import { SOURCES, type Awaited, type Source } from './sources.ts';

// With one replay in the run and one at its end, a user stays under the five wrong codes that throttle.
const RACERS = 3;
const RETRY = { intervalMs: 200, limitMs: 120_000 };

/** The users who hold one-time credentials. They race each one, and try it again later. */
export class Holders {
  readonly realm: AccountRealm;
  /** The recipients whose message has come, named as in the history. */
  readonly delivered = new Set<string>();
  readonly #awaited = new Set<Awaited>();
  readonly #used: Credential[] = [];
  readonly #unreplayed: Credential[] = [];
  #turns = 0;

  constructor(realm: AccountRealm) {
    this.realm = realm;
  }

  /** A credential that comes by mail is noted, and not waited for. */
  async obtain(source: Source): Promise<Credential | Awaited> {
    const obtained = await source(this.realm);
    if ('email' in obtained) this.#awaited.add(obtained);
    return obtained;
  }

  /** Takes the next source's credential, all that the mail has brought, and an earlier one. */
  async takeTurn(random: Random): Promise<void> {
    const source = SOURCES[this.#turns++ % SOURCES.length];
    const earlier = random.oneIn(2) ? this.#unreplayed.shift() : undefined;
    const startMs = performance.now();
    const work = [source, ...this.#awaited].map(async (each) => {
      const obtained = typeof each === 'function' ? await this.obtain(each) : each;
      const credential = obtained && (await this.#inHand(obtained));
      if (credential) await this.#race(credential);
    });
    const results = await Promise.allSettled([...work, earlier && this.#replay(earlier)]);
    for (const result of results) {
      if (result.status === 'rejected') this.#noteIfUnfit(result.reason, startMs);
    }
  }

  /** Obtains an unused credential, through any 503. */
  insistOn(source: Source): Promise<Credential> {
    const attempt = async (): Promise<Credential> => {
      const obtained = await this.obtain(source);
      return waitFor('a message', () => this.#inHand(obtained), { limitMs: 60_000 });
    };
    return waitFor('a one-time credential', attempt, RETRY);
  }

  /** Has a credential from every source work just now, so that none has expired at its replay. */
  async useOneOfEach(): Promise<void> {
    const use = async (source: Source): Promise<boolean> => this.#race(await this.insistOn(source));
    await Promise.all(SOURCES.map((one) => waitFor('a credential to work', () => use(one), RETRY)));
  }

  /** Tries the last `most` used credentials again, until each has a verdict. */
  async replayLatest(most: number): Promise<void> {
    const replay = (one: Credential): Promise<boolean> =>
      waitFor(`a verdict on ${one.kind}`, () => this.#replay(one), RETRY);
    await Promise.all(this.#used.slice(-most).map(replay));
  }

  /** Gives the mail that is still awaited its time. What never comes is for the checker. */
  async awaitMail(): Promise<void> {
    const allHere = async (): Promise<boolean> => {
      for (const awaited of this.#awaited) await this.#collect(awaited);
      return this.#awaited.size === 0;
    };
    await waitFor('the mail', allHere, { limitMs: 360_000, intervalMs: 200 }).catch(
      () => undefined,
    );
  }

  async #collect(awaited: Awaited): Promise<Parameters<Awaited['open']>[0] | undefined> {
    const { postOffice, recorder } = this.realm;
    const mail = await postOffice.linkFor(awaited.email);
    if (!mail || !this.#awaited.delete(awaited)) return undefined;
    this.delivered.add(hashOf(awaited.email));
    const token = new URL(mail.link).searchParams.get('token') ?? '';
    recorder.secrets.push(token, mail.code.replace(/\D/g, ''));
    return mail;
  }

  async #inHand(obtained: Credential | Awaited): Promise<Credential | undefined> {
    if (!('email' in obtained)) return obtained;
    const mail = await this.#collect(obtained);
    return mail && obtained.open(mail);
  }

  /** Whether it worked. */
  async #race(credential: Credential): Promise<boolean> {
    const racers = await Promise.all(Array.from({ length: RACERS }, () => credential.approach()));
    const readings = await Promise.all(racers.map((one) => present(this.realm, credential, one)));
    this.#used.push(credential);
    this.#unreplayed.push(credential);
    return readings.some(({ outcome }) => outcome === 'yes');
  }

  async #replay(credential: Credential): Promise<boolean> {
    return isVerdict(await present(this.realm, credential, await credential.approach()));
  }

  /** A fault may stop a user on the way to a credential, but not with a 500. */
  #noteIfUnfit(error: unknown, startMs: number): void {
    if (!(error instanceof StuckError)) return;
    const { status, headers } = error.page;
    if (status < 500 || (status === 503 && headers.has('retry-after'))) return;
    const { recorder, tenant } = this.realm;
    recorder.history.push({
      ...{ kind: 'authorize', tenant: tenant.id, replica: 'some replica', outcome: 'unfit' },
      ...{ startMs, endMs: performance.now(), detail: error.message },
    });
  }
}
