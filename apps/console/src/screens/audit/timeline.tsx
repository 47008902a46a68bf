import { ActionIcon, Button, Group } from '@mantine/core';
import { ChevronRight, EllipsisVertical } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { StatusBadge, type Tone } from '../../display/status-badge.tsx';
import classes from './audit.module.css';
import { dataOf } from './event-data.ts';
import { Actor, EventIcon, ExactTime, Sentence } from './event-parts.tsx';
import type { AuditEvent } from './event.ts';
import { folded } from './runs.ts';

/** A badge beside the event that has this id. */
export interface Mark {
  id: string | undefined;
  tone: Tone;
  label: string;
}

interface Props {
  /** The oldest first. */
  events: readonly AuditEvent[];
  marks: readonly Mark[];
  onOpen: (event: AuditEvent) => void;
}

function Step({ event, marks, onOpen }: Props & { event: AuditEvent }): ReactNode {
  const origin = [dataOf(event).text('address'), event.browser].filter(Boolean);
  const own = marks.filter(({ id }) => id === event.id);
  return (
    <li>
      <EventIcon event={event} />
      <div>
        <Group gap="2px 8px">
          <span>
            <Sentence event={event} />
          </span>
          {own.map(({ tone, label }) => (
            <StatusBadge key={label} tone={tone}>
              {label}
            </StatusBadge>
          ))}
        </Group>
        <div className={classes.origin}>
          <ExactTime time={event.time} /> · <Actor {...event.actor} />
          {origin.map((part) => ` · ${part}`)}
        </div>
      </div>
      <ActionIcon variant="subtle" color="gray" aria-label="Details" onClick={() => onOpen(event)}>
        <ChevronRight size={16} />
      </ActionIcon>
    </li>
  );
}

export function Timeline(props: Props): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const list = useRef<HTMLOListElement>(null);
  function unfold(): void {
    // The button is about to go, and would take the keyboard's place with it.
    list.current?.focus({ preventScroll: true });
    setUnfolded(true);
  }
  const isKept = ({ id }: AuditEvent): boolean =>
    unfolded || props.marks.some((mark) => mark.id === id);
  return (
    <ol ref={list} tabIndex={-1} className={classes.timeline} aria-label="Timeline">
      {folded(props.events, isKept).map(([event, ...more]) =>
        more.length === 0 ? (
          <Step key={event.id} {...props} event={event} />
        ) : (
          <li key={event.id}>
            <span className={classes.icon}>
              <EllipsisVertical size={15} />
            </span>
            <div>
              <Button variant="default" size="xs" onClick={unfold}>
                Show {more.length + 1} more of the same
              </Button>
            </div>
          </li>
        ),
      )}
    </ol>
  );
}
