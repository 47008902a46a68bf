import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { UNITS } from '../../display/durations.ts';
import { useNow } from '../../display/relative-time.tsx';
import { STATES, type SigningKey } from './signing-key.ts';
import classes from './timeline.module.css';

const date = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

/** The states that a key has been in, and its present one until its next step. */
function spansOf(
  key: SigningKey,
  end: number,
): { state: SigningKey['state']; from: number; to: number }[] {
  const steps = [
    ['NEXT', key.createdAt],
    ['ACTIVE', key.activatedAt],
    ['RETIRED', key.retiredAt],
  ] as const;
  const taken = steps.flatMap(([state, time]) => (time ? [{ state, from: Date.parse(time) }] : []));
  const due = key.dueAt ? Date.parse(key.dueAt) : end;
  return taken
    .map((step, index) => ({ ...step, to: taken[index + 1]?.from ?? due }))
    .filter(({ from, to }) => to > from);
}

/** A bar for each key. The table under it says the same in words. */
export function Timeline({ keys }: { keys: SigningKey[] }): ReactNode {
  const now = useNow();
  const start = Math.min(...keys.map(({ createdAt }) => Date.parse(createdAt)));
  const end = Math.max(
    now + UNITS.day * 1000,
    ...keys.map(({ dueAt }) => (dueAt ? Date.parse(dueAt) : 0)),
  );
  const at = (time: number): number => Math.max(0, ((time - start) / (end - start)) * 100);
  // The active key signs until its successor does.
  const handover = keys.find(({ state }) => state === 'NEXT')?.dueAt;
  const states = keys.map(({ state }) => STATES[state].label.toLowerCase()).join(', ');
  return (
    <div role="img" aria-label={`Timeline of the keys: ${states}. The table below has the dates.`}>
      <div className={classes.lanes}>
        {keys.map((key) => (
          <div key={key.id} className={classes.lane}>
            <Text size="xs" ff="monospace" c="dimmed" truncate>
              {key.id}
            </Text>
            <div className={classes.track}>
              {spansOf(key, handover ? Date.parse(handover) : end).map(({ state, from, to }) => (
                <span
                  key={state}
                  data-state={state}
                  title={STATES[state].label}
                  style={{ left: `${at(from)}%`, width: `${at(to) - at(from)}%` }}
                />
              ))}
              <i style={{ left: `${at(now)}%` }} />
            </div>
          </div>
        ))}
      </div>
      <div className={classes.axis}>
        <span>{date.format(start)}</span>
        <span>The line marks now</span>
        <span>{date.format(end)}</span>
      </div>
    </div>
  );
}
