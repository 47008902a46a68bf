import type { Context } from '../context.ts';
import { returnAllowance, takeAllowance } from './allowance.ts';
import { claimMail, dueMailLanes, recordMailOutcomes } from './delivery.ts';
import type { ClaimedMail, MailLane, MailOutcome } from './delivery.ts';
import { sweepMail } from './upkeep.ts';

/** The queue of all tenants, for the service that sends. */
export interface MailQueue {
  /** Calls `wake` when this process has queued mail. Mail of other processes is found by asking. */
  onQueued(wake: () => void): void;
  dueLanes(): Promise<MailLane[]>;
  claim(wanted: readonly (MailLane & { slots: number })[]): Promise<ClaimedMail[]>;
  record(outcomes: readonly MailOutcome[]): Promise<void>;
  takeAllowance(tenantId: string, limit: number): Promise<number>;
  returnAllowance(tenantId: string): Promise<void>;
  sweep(): Promise<boolean>;
}

export function mailQueueOf(context: Context): MailQueue {
  return {
    onQueued(wake) {
      context.onMailQueued = wake;
    },
    dueLanes: () => dueMailLanes(context),
    claim: (wanted) => claimMail(context, wanted),
    record: (outcomes) => recordMailOutcomes(context, outcomes),
    takeAllowance: (tenantId, limit) => takeAllowance(context, tenantId, limit),
    returnAllowance: (tenantId) => returnAllowance(context, tenantId),
    sweep: () => sweepMail(context.database),
  };
}
