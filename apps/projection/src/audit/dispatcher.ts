import { claimDeliveries, dueLanes, recordOutcomes } from '@grantlog/audit';
import type { Claimed, Lane, Outcome } from '@grantlog/audit';
import type { Loop } from '@grantlog/runtime';
import type { Platform } from '@grantlog/service';
import { startDispatcher } from '../delivery/dispatcher.ts';
import { shareSlots, type SlotLimits } from '../delivery/slots.ts';
import { attemptDelivery } from './attempt.ts';

export const ENDPOINT_SLOTS: SlotLimits<Lane> = {
  nameOf: ({ kind, recipientId }) => `${kind}/${recipientId}`,
  perLane: 8,
  perTenant: 64,
  perReplica: 400,
};

/** Sends webhooks and back-channel logouts. */
export function startDeliveries(platform: Platform, onOutcome: (outcome: Outcome) => void): Loop {
  const { pool } = platform.database;
  return startDispatcher<Claimed, Outcome>(platform.logger, {
    name: 'Sending deliveries',
    async claim(underWay) {
      const wanted = shareSlots(await dueLanes(pool), underWay, ENDPOINT_SLOTS);
      return wanted.length > 0 ? claimDeliveries(pool, wanted) : [];
    },
    async attempt(delivery, signal) {
      const outcome = await attemptDelivery(platform, delivery, signal);
      onOutcome(outcome);
      return outcome;
    },
    record: (outcomes) => recordOutcomes(pool, outcomes),
  });
}
