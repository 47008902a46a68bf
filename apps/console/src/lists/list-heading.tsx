import { Box, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';

/** Starts the toolbar of a list that shares its tab with others. */
export function ListHeading({
  title,
  description,
}: {
  title: string;
  description: string;
}): ReactNode {
  return (
    <Box flex="1 1 16rem">
      <Title order={2}>{title}</Title>
      <Text c="dimmed" fz={13}>
        {description}
      </Text>
    </Box>
  );
}
