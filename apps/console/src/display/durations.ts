export const UNITS = { second: 1, minute: 60, hour: 3600, day: 86_400 };

export type Unit = keyof typeof UNITS;

const LARGEST_FIRST = ['day', 'hour', 'minute'] as const;
const MONTH = 30 * UNITS.day;
const YEAR = 365 * UNITS.day;

/** The largest unit that holds a duration exactly. */
export function unitOf(seconds: number): Unit {
  return LARGEST_FIRST.find((unit) => seconds > 0 && seconds % UNITS[unit] === 0) ?? 'second';
}

/** `1 user` or `1,200 users`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export function formatDuration(seconds: number): string {
  const unit = unitOf(seconds);
  return counted(seconds / UNITS[unit], unit);
}

const relative = new Intl.RelativeTimeFormat('en');

/** `5 minutes ago` or `in 3 days`. */
export function formatRelative(timeMs: number, nowMs: number): string {
  const seconds = (timeMs - nowMs) / 1000;
  const size = Math.abs(seconds);
  // The two clocks differ a little, so what has just happened may seem yet to come.
  if (size < UNITS.minute) return seconds > 30 ? 'in a minute' : 'just now';
  if (size >= 2 * YEAR) return relative.format(Math.round(seconds / YEAR), 'year');
  if (size >= 3 * MONTH) return relative.format(Math.round(seconds / MONTH), 'month');
  const unit = LARGEST_FIRST.find((each) => size >= UNITS[each] * 0.99) ?? 'minute';
  return relative.format(Math.round(seconds / UNITS[unit]), unit);
}
