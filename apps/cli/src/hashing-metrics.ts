import { hashingCounts } from '@grantlog/keys';
import { Counter, Gauge, type Registry } from 'prom-client';

const GAUGES = [
  {
    count: 'slots',
    name: 'grantlog_password_hash_slots',
    help: 'Password hashes that one tenant may run at once',
  },
  {
    count: 'running',
    name: 'grantlog_password_hashes_running',
    help: 'Password hashes in progress',
  },
  {
    count: 'waiting',
    name: 'grantlog_password_hashes_waiting',
    help: 'Password hashes that wait for their turn',
  },
] as const;

/** The queue belongs to the process, whichever services run in it. */
export function addHashingMetrics(metrics: Registry): void {
  for (const { count, name, help } of GAUGES) {
    new Gauge({
      name,
      help,
      registers: [metrics],
      collect() {
        this.set(hashingCounts()[count]);
      },
    });
  }
  new Counter({
    name: 'grantlog_password_hashes_total',
    help: 'Password hashes that were started, refused or dropped',
    labelNames: ['outcome'],
    registers: [metrics],
    collect() {
      const counts = hashingCounts();
      this.reset();
      for (const outcome of ['started', 'refused', 'dropped'] as const) {
        this.inc({ outcome }, counts[outcome]);
      }
    },
  });
}
