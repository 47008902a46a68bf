import { Button } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import { createContext, useState, type ReactNode } from 'react';
import { useViewer } from '../session/viewer.ts';

/** How a `FormDialog` closes itself. Provide it to open one by other means than a button. */
export const CloseDialog = createContext<(() => void) | undefined>(undefined);

export interface ButtonLook {
  label: string;
  /** A fuller name for a button that every row has, such as `Revoke the key Deploys`. */
  'aria-label'?: string | undefined;
  icon?: LucideIcon | undefined;
  /** A page has one `primary` button at most. */
  look?: 'primary' | 'plain' | 'danger' | undefined;
  /** For a row of a table. */
  small?: boolean | undefined;
}

/** Renders its children, a dialog, while that is open. A role that cannot change has no button. */
export function DialogButton(props: ButtonLook & { children: ReactNode }): ReactNode {
  const { label, icon: Icon, look = 'plain', small, children } = props;
  const [open, setOpen] = useState(false);
  if (!useViewer().canChange) return null;
  return (
    <>
      <Button
        variant={look === 'primary' ? 'filled' : 'default'}
        c={look === 'danger' ? 'var(--mantine-color-error)' : undefined}
        size={small ? 'xs' : 'sm'}
        leftSection={Icon && <Icon size={16} />}
        aria-label={props['aria-label']}
        onClick={() => setOpen(true)}
      >
        {label}
      </Button>
      {open && <CloseDialog value={() => setOpen(false)}>{children}</CloseDialog>}
    </>
  );
}
