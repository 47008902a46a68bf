export type { FactorSummary } from './summary.ts';
