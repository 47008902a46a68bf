import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { CopyIcon } from './copy.tsx';
import classes from './display.module.css';

const MAX_COLOURED = 20_000;
// A name with its colon, a string, or another value.
const JSON_TOKEN = /("(?:[^"\\]|\\.)*":?|-?\d[\d.e+-]*|true|false|null)/;

function coloured(json: string): ReactNode {
  return json.split(JSON_TOKEN).map((part, index) =>
    index % 2 === 0 || part.endsWith(':') ? (
      part
    ) : (
      <span key={index} className={part.startsWith('"') ? classes.string : classes.literal}>
        {part}
      </span>
    ),
  );
}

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
        {/^[[{]/.test(code) && code.length < MAX_COLOURED ? coloured(code) : code}
      </pre>
    </div>
  );
}
