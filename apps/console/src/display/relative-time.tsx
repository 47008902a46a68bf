import type { ReactNode } from 'react';
import { createStore, useStore } from '../store.ts';
import { formatRelative } from './durations.ts';

const clock = createStore(Date.now());
setInterval(() => clock.set(Date.now()), 10_000);

const exact = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'long' });

/** The time, for a component that depends on it. It moves every ten seconds. */
export function useNow(): number {
  return useStore(clock);
}

/** `5 minutes ago`, with the exact time on hover. */
export function RelativeTime({ time }: { time: string }): ReactNode {
  const date = new Date(time);
  return (
    <time dateTime={time} title={exact.format(date)}>
      {formatRelative(date.getTime(), useNow())}
    </time>
  );
}
