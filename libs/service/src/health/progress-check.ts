import { setTimeout as sleep } from 'node:timers/promises';
import { recordsBetween, Stalls, type Offsets } from '@grantlog/event-log';
import { counted, ok, problem, warning, type Verdict } from './verdict.ts';

const POLL_MS = 100;

interface Consumer {
  /** What it must get past. */
  ends: Offsets;
  offsets(): Promise<Offsets>;
  /** What to do when it stands still. */
  fix: string;
}

/** Watches a consumer, since a small lag does not tell a busy one from one that is stuck. */
export async function checkProgress(consumer: Consumer, patienceMs: number): Promise<Verdict> {
  const { ends, fix } = consumer;
  const stalls = new Stalls();
  for (let startMs: number | undefined; ; await sleep(POLL_MS)) {
    const offsets = await consumer.offsets();
    const nowMs = performance.now();
    startMs ??= nowMs;
    stalls.note(offsets, ends, nowMs);
    const stall = stalls.longest(nowMs);
    if (!stall) return ok('up to date');
    if (nowMs - startMs < patienceMs) continue;
    const depth = recordsBetween(offsets, ends);
    const waiting = `${counted(depth)} waiting`;
    return stall.ms < patienceMs
      ? warning(`${waiting}, and it is working through them`)
      : problem(`${waiting}, and it does not get past ${stall.partition}@${stall.offset}. ${fix}`);
  }
}
