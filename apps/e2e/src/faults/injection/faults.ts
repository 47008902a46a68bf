import type { Random } from '../random.ts';
import { KAFKA_FAULTS } from './kafka-faults.ts';
import { LOG_FAULTS } from './log-faults.ts';
import { MAIL_FAULTS } from './mail-faults.ts';
import type { Fault } from './scene.ts';
import { SERVICE_FAULTS } from './service-faults.ts';
import { STORE_FAULTS } from './store-faults.ts';

export const FAULTS: ReadonlyMap<string, Fault> = new Map(
  Object.entries({
    ...SERVICE_FAULTS,
    ...KAFKA_FAULTS,
    ...STORE_FAULTS,
    ...LOG_FAULTS,
    ...MAIL_FAULTS,
  }),
);

// These take a few seconds each, and can come any number of times.
const QUICK =
  /^(kill|freeze)-(authorize|token|introspection|tenant-api)$|^kill-.*-apply$|^redis-out|^postgres|^acknowledgement-/;
const NEEDS_PROJECTION = /projection|relay|redis|^event-|retention|trimmed|clocks|rolling/;

/** Every fault once, and quick ones again to make up the count, in an order chosen by the seed. */
export function planFaults(random: Random, count: number, withProjection: boolean): string[] {
  const names = [...FAULTS.keys()].filter((name) => withProjection || !NEEDS_PROJECTION.test(name));
  const quick = names.filter((name) => QUICK.test(name));
  const again = Array.from({ length: Math.max(0, count - names.length) }, () => random.pick(quick));
  return random.shuffle([...names, ...again]).slice(0, count);
}
