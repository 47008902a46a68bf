import { ActionIcon, Group, Text, useMantineColorScheme } from '@mantine/core';
import { LogOut, Monitor, Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { unlessUnsaved } from '../navigation/unsaved.ts';
import { signOut } from '../session/sign-out.ts';
import { ROLE_NAMES, useViewer } from '../session/viewer.ts';
import classes from './frame.module.css';

const SCHEMES = {
  auto: { icon: Monitor, next: 'light', label: 'Theme: system. Switch to light' },
  light: { icon: Sun, next: 'dark', label: 'Theme: light. Switch to dark' },
  dark: { icon: Moon, next: 'auto', label: 'Theme: dark. Switch to system' },
} as const;

export function AccountMenu(): ReactNode {
  const { name, role } = useViewer();
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  const scheme = SCHEMES[colorScheme];
  return (
    <Group className={classes.account} gap={2} wrap="nowrap">
      <Text component="div" flex={1} miw={0} px={8}>
        <Text fw={500} lh={1.3} title={name} truncate>
          {name}
        </Text>
        <Text size="xs" c="dimmed">
          {ROLE_NAMES[role]}
        </Text>
      </Text>
      <ActionIcon
        variant="subtle"
        color="gray"
        size="lg"
        title={scheme.label}
        aria-label={scheme.label}
        onClick={() => setColorScheme(scheme.next)}
      >
        <scheme.icon size={16} />
      </ActionIcon>
      <ActionIcon
        variant="subtle"
        color="gray"
        size="lg"
        title="Sign out"
        aria-label="Sign out"
        onClick={() => unlessUnsaved(() => void signOut())}
      >
        <LogOut size={16} />
      </ActionIcon>
    </Group>
  );
}
