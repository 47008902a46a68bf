import { Group, Modal, Stack } from '@mantine/core';
import { useEffect, useState, type ReactNode } from 'react';

interface Props {
  title: string;
  /** Without it, only the dialog's own buttons close it. */
  onClose?: (() => void) | undefined;
  /** Whether Escape or a click outside is ignored, because it would lose something. */
  guarded?: boolean;
  size?: 'md' | 'lg' | 'xl' | undefined;
  children: ReactNode;
}

/** It is open for as long as it is rendered, and then gives the focus back. */
export function Dialog({ title, onClose, guarded, size = 'lg', children }: Props): ReactNode {
  const [opener] = useState(document.activeElement);
  useEffect(
    () => () => {
      if (!(opener instanceof HTMLElement) || document.activeElement !== document.body) return;
      (opener.isConnected ? opener : document.querySelector('h1'))?.focus();
    },
    [opener],
  );
  return (
    <Modal.Root
      opened
      size={size}
      padding="lg"
      radius="lg"
      yOffset="10dvh"
      returnFocus={false}
      closeOnEscape={!guarded}
      closeOnClickOutside={!guarded}
      onClose={() => onClose?.()}
    >
      <Modal.Overlay backgroundOpacity={0.5} />
      <Modal.Content>
        <Modal.Header role="none">
          <Modal.Title fz="lg" fw={600} lh={1.3} style={{ overflowWrap: 'anywhere' }}>
            {title}
          </Modal.Title>
          {onClose && <Modal.CloseButton aria-label="Close" />}
        </Modal.Header>
        <Modal.Body>
          <Stack>{children}</Stack>
        </Modal.Body>
      </Modal.Content>
    </Modal.Root>
  );
}

export function DialogActions({ children }: { children: ReactNode }): ReactNode {
  return (
    <Group justify="flex-end" gap="xs" mt="xs">
      {children}
    </Group>
  );
}
