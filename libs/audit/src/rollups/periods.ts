export type RollupUnit = 'hour' | 'day';

export const UNIT_MS: Record<RollupUnit, number> = { hour: 3_600_000, day: 86_400_000 };

/** A little more than the longest range that is read in each unit. */
export const KEPT_MS: Record<RollupUnit, number> = { hour: 2 * UNIT_MS.day, day: 92 * UNIT_MS.day };

/** The start of the UTC hour or day that holds a time. */
export function startOf(unit: RollupUnit, timeMs: number): number {
  return timeMs - (timeMs % UNIT_MS[unit]);
}

/** The starts of the last `count` periods, oldest first. The last one is still running. */
export function lastPeriods(unit: RollupUnit, count: number, nowMs: number): Date[] {
  const firstMs = startOf(unit, nowMs) - (count - 1) * UNIT_MS[unit];
  return Array.from({ length: count }, (_, index) => new Date(firstMs + index * UNIT_MS[unit]));
}
