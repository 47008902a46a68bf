import { cpuMicroseconds, mapValues, residentMegabytes } from './processes.ts';
import type { ByProcess, Pids } from './processes.ts';
import { runWrk, type Load } from './wrk.ts';

export interface Plan {
  seconds: number;
  rounds: number;
  /** How long the memory part keeps up its load. */
  minutes: number;
  /** The size of the larger import. */
  users: number;
}

/** One kind of request to one server. */
export interface Work {
  load: Load;
  pids: Pids;
  prepare?(): Promise<void>;
  /** Resolves once all that the requests set off has been done. Its time counts. */
  catchUp?(): Promise<void>;
}

export interface Round {
  perSecond: number;
  p50Ms: number;
  p99Ms: number;
  cpuMicroseconds: ByProcess;
  megabytes: ByProcess;
}

export interface Measured extends Round {
  /** The rate of every round, in order. The other fields are those of the median round. */
  rates: number[];
}

export async function runRound(work: Work, seconds: number): Promise<Round> {
  await work.prepare?.();
  const before = cpuMicroseconds(work.pids);
  const { requests, p50Ms, p99Ms } = await runWrk(work.load, seconds);
  const loadEnded = performance.now();
  await work.catchUp?.();
  const elapsed = seconds + (performance.now() - loadEnded) / 1000;
  const after = cpuMicroseconds(work.pids);
  return {
    perSecond: requests / elapsed,
    p50Ms,
    p99Ms,
    cpuMicroseconds: mapValues(after, (time, name) => (time - (before[name] ?? 0)) / requests),
    megabytes: residentMegabytes(work.pids),
  };
}

export function medianBy<T>(list: readonly T[], valueOf: (item: T) => number): T {
  const middle = list.toSorted((a, b) => valueOf(a) - valueOf(b))[(list.length - 1) >> 1];
  if (middle === undefined) throw new RangeError('There is nothing to take the median of');
  return middle;
}

/** Warms each work up, then runs them in turn, so that a noisy spell falls on all alike. */
export async function alternate<Name extends string>(
  works: Record<Name, Work>,
  { seconds, rounds }: Plan,
): Promise<Record<Name, Measured>> {
  const results = mapValues<Work, Round[]>(works, () => []);
  for (let turn = 0; turn <= rounds; turn += 1) {
    for (const [name, work] of Object.entries<Work>(works)) {
      const round = await runRound(work, seconds);
      const label = turn === 0 ? 'warm-up' : `round ${turn}`;
      console.error(`  ${label} ${name}: ${Math.round(round.perSecond)}/s`);
      if (turn > 0) results[name]?.push(round);
    }
  }
  const measured = mapValues(results, (all) => ({
    ...medianBy(all, ({ perSecond }) => perSecond),
    rates: all.map(({ perSecond }) => perSecond),
  }));
  return measured as Record<Name, Measured>;
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function medianMilliseconds(
  times: number,
  work: () => Promise<unknown>,
): Promise<number> {
  const all: number[] = [];
  while (all.length < times) all.push(await millisecondsOf(work));
  return medianBy(all, (ms) => ms);
}
