import { Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import logo from '../frame/logo.svg';
import { usePageTitle } from '../page/use-page-title.ts';

interface Props {
  title: string;
  description: string;
  /** A quieter line under the card. */
  footer?: ReactNode;
  children: ReactNode;
}

/** The page around a form for someone who is not signed in. */
export function EntranceCard({ title, description, footer, children }: Props): ReactNode {
  const heading = usePageTitle(title);
  return (
    <Stack component="main" maw="27rem" mx="auto" px="md" pt="14vh" pb="xl" gap="lg">
      <Stack align="center" gap={4} ta="center">
        <img src={logo} alt="Grantlog" width={44} height={44} />
        <Title ref={heading} tabIndex={-1} mt="sm">
          {title}
        </Title>
        <Text c="dimmed">{description}</Text>
      </Stack>
      <Paper p="xl" shadow="xs" withBorder>
        <Stack gap="lg">{children}</Stack>
      </Paper>
      {footer && (
        <Text c="dimmed" fz={13} ta="center">
          {footer}
        </Text>
      )}
    </Stack>
  );
}
