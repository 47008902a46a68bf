import { setTimeout as sleep } from 'node:timers/promises';
import { startLoop, type Logger, type Loop } from '@grantlog/runtime';

const POLL_MS = 1000;
// Lets the answers to one round of requests be recorded together.
const GATHER_MS = 5;
const JITTER = 0.1;

/** Spreads the retries of jobs that failed together. */
export const withJitter = (seconds: number): number => seconds * (1 + JITTER * Math.random());

export interface Queue<Job, Outcome> {
  name: string;
  /** Leases the jobs that are due, as far as those under way leave room. */
  claim(underWay: Job[]): Promise<Job[]>;
  /** Never rejects. The signal aborts when the process stops. */
  attempt(job: Job, signal: AbortSignal): Promise<Outcome>;
  record(outcomes: Outcome[]): Promise<void>;
}

/**
 * Sends what is due. It never waits for a receiver, and claims and records on one connection,
 * however many jobs are under way.
 */
export function startDispatcher<Job, Outcome>(logger: Logger, queue: Queue<Job, Outcome>): Loop {
  const stopping = new AbortController();
  const underWay = new Map<Job, Promise<void>>();
  const outcomes: Outcome[] = [];

  async function send(job: Job): Promise<void> {
    const outcome = await queue.attempt(job, stopping.signal);
    underWay.delete(job);
    outcomes.push(outcome);
    loop.wake();
  }

  async function record(): Promise<void> {
    const count = outcomes.length;
    if (count > 0) await queue.record(outcomes.slice());
    outcomes.splice(0, count);
  }

  const loop = startLoop({ name: queue.name, intervalMs: POLL_MS, logger }, async () => {
    if (outcomes.length > 0) await sleep(GATHER_MS);
    await record();
    for (const job of await queue.claim([...underWay.keys()])) underWay.set(job, send(job));
  });

  return {
    wake: loop.wake,
    async stop() {
      await loop.stop();
      stopping.abort();
      await Promise.all(underWay.values());
      // What cannot be recorded is sent again once its lease has run out.
      await record().catch((err: unknown) => logger.warn({ err }, 'Attempts went unrecorded'));
    },
  };
}
