import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { CopyIcon } from './copy.tsx';
import classes from './display.module.css';

/** A test finds the code as the group that has the title as its name. */
export function CodeBlock({ title, code }: { title: string; code: string }): ReactNode {
  return (
    <div className={classes.code}>
      <Group className={classes.codeTitle} justify="space-between" wrap="nowrap">
        <Text size="xs" fw={500} c="dimmed" truncate>
          {title}
        </Text>
        <CopyIcon label={title} value={code} />
      </Group>
      <pre role="group" aria-label={title} tabIndex={0}>
        {code}
      </pre>
    </div>
  );
}
