import { Badge, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';

/** The only colours that the theme has made readable in both schemes. */
export const TONES = {
  success: 'green',
  warning: 'yellow',
  danger: 'red',
  info: 'blue',
  neutral: 'gray',
} as const;

export type Tone = keyof typeof TONES;

export function StatusBadge({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <Badge color={TONES[tone]} px={8}>
      {children}
    </Badge>
  );
}

/** Short values such as scopes, with a count in place of those past `max`. */
export function Tags({ values, max = 3 }: { values: readonly string[]; max?: number }): ReactNode {
  if (values.length === 0) return <Text c="dimmed">None</Text>;
  const rest = values.slice(max);
  return (
    <Group gap={4}>
      {values.slice(0, max).map((value) => (
        <Badge key={value} color="gray" px={8} maw="100%" title={value}>
          {value}
        </Badge>
      ))}
      {rest.length > 0 && (
        <Text size="xs" c="dimmed" title={rest.join(', ')}>
          +{rest.length} more
        </Text>
      )}
    </Group>
  );
}
