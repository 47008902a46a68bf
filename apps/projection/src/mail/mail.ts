import type { ClaimedMail, MailLane, MailOutcome } from '@grantlog/directory';
import { startLoop, type Task } from '@grantlog/runtime';
import type { Platform } from '@grantlog/service';
import { startDispatcher } from '../delivery/dispatcher.ts';
import { shareSlots } from '../delivery/slots.ts';
import { attemptMail } from './attempt.ts';
import { registerMailMetrics } from './metrics.ts';

const SWEEP_MS = 60_000;

const PER_TENANT = { nameOf: ({ share }: MailLane) => share, perLane: 4, perTenant: 8 };
// Two pools, so that the operator's server and the tenants' cannot hold each other up.
const POOLS = [
  { hasOwnServer: false, limits: { ...PER_TENANT, perReplica: 32 } },
  { hasOwnServer: true, limits: { ...PER_TENANT, perReplica: 400 } },
];

/** Sends queued mail. No request waits for any of it. */
export function startMail(platform: Platform): Task {
  const { logger } = platform;
  const queue = platform.directory.mailQueue;
  const attempts = registerMailMetrics(platform);

  const dispatcher = startDispatcher<ClaimedMail, MailOutcome>(logger, {
    name: 'Sending mail',
    async claim(underWay) {
      const due = await queue.dueLanes();
      const wanted = POOLS.flatMap(({ hasOwnServer, limits }) => {
        const inPool = (lane: MailLane): boolean => lane.hasOwnServer === hasOwnServer;
        return shareSlots(due.filter(inPool), underWay.filter(inPool), limits);
      });
      return wanted.length > 0 ? queue.claim(wanted) : [];
    },
    async attempt(mail, signal) {
      const outcome = await attemptMail(platform, mail, signal);
      if (outcome.tried) attempts.inc({ route: mail.route ?? 'none', status: outcome.status });
      return outcome;
    },
    record: queue.record,
  });
  queue.onQueued(dispatcher.wake);
  const sweeper = startLoop({ name: 'Sweeping mail', intervalMs: SWEEP_MS, logger }, queue.sweep);
  return { stop: async () => void (await Promise.all([dispatcher.stop(), sweeper.stop()])) };
}
