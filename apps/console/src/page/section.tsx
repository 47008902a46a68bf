import { Box, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useId, type ReactNode } from 'react';
import classes from './page.module.css';

export interface SectionProps {
  title: string;
  description?: ReactNode;
  /** Puts the title above the content, and not beside it. */
  wide?: boolean;
  children: ReactNode;
}

/** A card with a title. A test finds it as the region of that name. */
export function Section({
  title,
  description,
  wide,
  footer,
  children,
}: SectionProps & { footer?: ReactNode }): ReactNode {
  const id = useId();
  return (
    <Paper component="section" aria-labelledby={id} className={classes.section} withBorder>
      <div className={classes.columns} data-wide={wide || undefined}>
        <div>
          <Title id={id} order={2}>
            {title}
          </Title>
          {description && (
            <Text c="dimmed" mt={4}>
              {description}
            </Text>
          )}
        </div>
        <Stack gap="lg" miw={0}>
          {children}
        </Stack>
      </div>
      {footer && <div className={classes.footer}>{footer}</div>}
    </Paper>
  );
}

interface RowProps {
  title: string;
  description: ReactNode;
  /** The button. */
  children?: ReactNode;
}

/** One action of a section, with what it does beside its button. */
export function ActionRow({ title, description, children }: RowProps): ReactNode {
  return (
    <Group justify="space-between" gap="xs">
      <Box flex="1 1 16rem" pr="md">
        <Text fw={500}>{title}</Text>
        <Text c="dimmed" fz={13}>
          {description}
        </Text>
      </Box>
      {children}
    </Group>
  );
}
