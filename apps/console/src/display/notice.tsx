import { Box, Text } from '@mantine/core';
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import classes from './display.module.css';
import { TONES, type Tone } from './status-badge.tsx';

const ICONS = {
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
  info: Info,
  neutral: Info,
};

interface Props {
  tone: Tone;
  title?: string;
  children: ReactNode;
}

/** A screen reader interrupts for one whose tone is `danger`. */
export function Notice({ tone, title, children }: Props): ReactNode {
  const Icon = ICONS[tone];
  return (
    <Box
      role={tone === 'danger' ? 'alert' : 'note'}
      className={classes.notice}
      bg={`var(--mantine-color-${TONES[tone]}-light)`}
      c={`var(--mantine-color-${TONES[tone]}-light-color)`}
    >
      <Icon size={16} />
      <Box flex={1} miw={0}>
        {title && <Text fw={600}>{title}</Text>}
        {children}
      </Box>
    </Box>
  );
}
