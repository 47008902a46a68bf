import { mailBacklog } from '@grantlog/directory';
import type { Platform } from '@grantlog/service';
import { Counter, Gauge } from 'prom-client';
import { ifAvailable } from '../scrape.ts';

/** Returns the counter of attempts. */
export function registerMailMetrics({ metrics, database }: Platform): Counter<'route' | 'status'> {
  const registers = [metrics];
  const backlog = (): ReturnType<typeof mailBacklog> => ifAvailable(mailBacklog(database));
  new Gauge({
    name: 'grantlog_mail_pending',
    help: 'Messages that are waiting to be sent, on all replicas. NaN while Postgres is down.',
    registers,
    async collect() {
      this.set((await backlog())?.pending ?? NaN);
    },
  });
  new Gauge({
    name: 'grantlog_mail_failing',
    help: "Waiting messages that the operator's server or a tenant's failed to take.",
    labelNames: ['route'],
    registers,
    async collect() {
      const counts = await backlog();
      this.set({ route: 'operator' }, counts?.failingOperator ?? NaN);
      this.set({ route: 'tenant' }, counts?.failingTenant ?? NaN);
    },
  });
  return new Counter({
    name: 'grantlog_mail_attempts_total',
    help: 'Attempts at sending a message, by its route and the status that they left it in.',
    labelNames: ['route', 'status'],
    registers,
  });
}
