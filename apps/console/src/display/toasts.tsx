import { Group, Paper } from '@mantine/core';
import { CircleAlert, CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { createStore, useStore } from '../store.ts';
import classes from './display.module.css';

const SHOWN_MS = { success: 4000, danger: 10_000 };

interface Toast {
  id: number;
  message: string;
  tone: keyof typeof SHOWN_MS;
}

const toasts = createStore<Toast[]>([]);
let count = 0;

/** Says in passing that something was done. A failure belongs in its form, where there is one. */
export function toast(message: string, tone: Toast['tone'] = 'success'): void {
  const id = (count += 1);
  toasts.set([...toasts.get().filter((each) => each.message !== message), { id, message, tone }]);
  setTimeout(() => toasts.set(toasts.get().filter((each) => each.id !== id)), SHOWN_MS[tone]);
}

export function Toasts(): ReactNode {
  return (
    <div role="status" aria-label="Notifications" aria-atomic={false} className={classes.toasts}>
      {useStore(toasts).map(({ id, message, tone }) => (
        <Paper key={id} px="md" py="sm" shadow="md" withBorder>
          <Group gap="xs" wrap="nowrap">
            {tone === 'success' ? (
              <CircleCheck size={18} color="var(--mantine-color-green-text)" />
            ) : (
              <CircleAlert size={18} color="var(--mantine-color-red-text)" />
            )}
            {message}
          </Group>
        </Paper>
      ))}
    </div>
  );
}
