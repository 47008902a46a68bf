import { ActionIcon, Button, Group, Text, TextInput } from '@mantine/core';
import { Check, Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toast } from './toasts.tsx';

const CONFIRMED_MS = 2000;

function useCopy(value: string): { icon: ReactNode; copy: () => void } {
  const [copied, setCopied] = useState(false);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(value);
      toast('Copied');
      setCopied(true);
      setTimeout(() => setCopied(false), CONFIRMED_MS);
    } catch {
      toast('The browser refused to copy. Select the text and copy it yourself.', 'danger');
    }
  }
  return { icon: copied ? <Check size={14} /> : <Copy size={14} />, copy: () => void copy() };
}

interface Props {
  /** What the value is, such as `Client ID`. */
  label: string;
  value: string;
}

export function CopyIcon({ label, value }: Props): ReactNode {
  const { icon, copy } = useCopy(value);
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      c="dimmed"
      aria-label={`Copy ${label}`}
      onClick={copy}
    >
      {icon}
    </ActionIcon>
  );
}

export function CopyButton({ value, children }: { value: string; children: string }): ReactNode {
  const { icon, copy } = useCopy(value);
  return (
    <Button variant="default" size="xs" leftSection={icon} onClick={copy}>
      {children}
    </Button>
  );
}

/** A value to copy, among the fields of a card or a dialog. */
export function CopyField({
  label,
  value,
  description,
  first,
}: Props & { description?: ReactNode; first?: boolean }): ReactNode {
  return (
    <TextInput
      label={label}
      description={description}
      value={value}
      readOnly
      data-autofocus={first || undefined}
      styles={{
        input: {
          background: 'var(--console-canvas)',
          fontFamily: 'var(--mantine-font-family-monospace)',
          fontSize: 13,
        },
      }}
      rightSection={<CopyIcon label={label} value={value} />}
      onFocus={({ currentTarget }) => currentTarget.select()}
    />
  );
}

/** A value to copy, in a line of text such as a page's header. */
export function CopyText({ label, value }: Props): ReactNode {
  return (
    <Group gap={4} wrap="nowrap">
      <Text ff="monospace" fz={13} truncate>
        {value}
      </Text>
      <CopyIcon label={label} value={value} />
    </Group>
  );
}
