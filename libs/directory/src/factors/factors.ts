import type { FactorSummary } from '@grantlog/accounts';
import type { Context } from '../context.ts';
import { loadSummary } from './summary.ts';

export interface Factors {
  /** One consistent snapshot. A user who does not exist has no factors. */
  summary(tenantId: string, userId: string): Promise<FactorSummary>;
}

export function factorsOf(context: Context): Factors {
  return {
    summary: (tenantId, userId) => loadSummary(context, tenantId, userId),
  };
}
