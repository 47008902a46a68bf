import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from '@grantlog/local';
import { createAccountRealm } from '../one-time/account-realm.ts';
import { Holders } from '../one-time/holders.ts';
import type { Random } from '../random.ts';
import { Actor } from './actor.ts';
import { createRealm, type Realm } from './realm.ts';
import { Recorder } from './recorder.ts';
import { lookBack, passingClient, passingUser, serviceToken, userGrant } from './stories.ts';
import type { Story } from './stories.ts';

const TENANTS = 3;
// A caller that is held up lets another begin, so that a frozen replica does not stop the load.
const HELD_UP_MS = 1000;
const MOST_AT_ONCE = 4;
const INSIST_MS = 180_000;
// A turn hashes several passwords.
const HOLDERS_PAUSE_MS = 1500;

/** Each entry is one caller: its story, and its pause between two of them. */
const CALLERS: (readonly [Story, number])[] = [
  ...Array.from({ length: 6 }, () => [serviceToken, 5] as const),
  ...Array.from({ length: 5 }, () => [userGrant, 5] as const),
  ...Array.from({ length: 5 }, () => [lookBack, 5] as const),
  [passingClient, 700],
  [passingUser, 2000],
];

/** Concurrent clients of several tenants. */
export class Workload {
  readonly recorder: Recorder;
  readonly realms: readonly Realm[];
  readonly holders: Holders;
  readonly #random: Random;
  #stopping = new AbortController();
  #running: Promise<unknown> = Promise.resolve();
  #starts = 0;

  constructor(recorder: Recorder, realms: Realm[], holders: Holders, random: Random) {
    this.recorder = recorder;
    this.realms = realms;
    this.holders = holders;
    this.#random = random;
  }

  static async on(cluster: Cluster, random: Random): Promise<Workload> {
    const recorder = new Recorder(cluster, random.fork('routes'));
    const realms = Array.from({ length: TENANTS }, () => createRealm(cluster, recorder));
    const ready = await Promise.all(realms);
    const holders = new Holders(await createAccountRealm(cluster, recorder));
    return new Workload(recorder, ready, holders, random);
  }

  /** For steps of the caller's own choosing, which are recorded with the rest. */
  actor(realm = this.#random.pick(this.realms)): Actor {
    return new Actor(this.recorder, realm, this.#random, AbortSignal.timeout(INSIST_MS));
  }

  start(): void {
    const { signal } = (this.#stopping = new AbortController());
    const random = this.#random.fork(`start ${this.#starts++}`);
    const oneTime: Story = (actor) => this.holders.takeTurn(actor.random);
    const callers = [...CALLERS, [oneTime, HOLDERS_PAUSE_MS] as const].map(
      ([story, pauseMs], index) => this.#tell(story, pauseMs, random.fork(String(index)), signal),
    );
    this.#running = Promise.all(callers);
  }

  /** Resolves once every request has its outcome. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  async close(): Promise<void> {
    await this.stop();
    this.recorder.close();
    await this.holders.realm.postOffice.stop();
  }

  async #tell(story: Story, pauseMs: number, random: Random, signal: AbortSignal): Promise<void> {
    const telling = new Set<Promise<unknown>>();
    while (!signal.aborted) {
      const realm = random.pick(this.realms);
      const others = this.realms.filter((other) => other !== realm);
      const told = story(new Actor(this.recorder, realm, random, signal), others);
      telling.add(told);
      void told.then(() => telling.delete(told));
      await Promise.race([told, sleep(HELD_UP_MS, undefined, { ref: false })]);
      if (telling.size >= MOST_AT_ONCE) await Promise.race(telling);
      await sleep(pauseMs);
    }
    await Promise.all(telling);
  }

  /** Asks once more about up to `most` access tokens of each tenant, from the whole run. */
  async lookAtAll(most: number): Promise<void> {
    const lanes = this.realms.flatMap((realm) => {
      const actor = this.actor(realm);
      const step = Math.ceil(realm.accessTokens.length / most);
      const sample = realm.accessTokens.filter((_, index) => index % step === 0).values();
      return Array.from({ length: 8 }, async () => {
        for (const token of sample) await actor.insist(() => actor.look(token));
      });
    });
    await Promise.all(lanes);
  }
}
