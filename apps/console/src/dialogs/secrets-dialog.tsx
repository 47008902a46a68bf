import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { CopyField } from '../display/copy.tsx';
import { Notice } from '../display/notice.tsx';
import { createStore, useStore } from '../store.ts';
import { Dialog, DialogActions } from './dialog.tsx';

interface Secrets {
  title: string;
  /** By label. One that is null is left out. */
  secrets: Record<string, string | null | undefined>;
  /** What goes with them and is no secret, such as a client ID. */
  beside?: Record<string, string>;
}

const shown = createStore<Secrets | undefined>(undefined);

/** Shows what the server says only once, if there is any. The dialog outlives a navigation. */
export function showSecrets(secrets: Secrets): void {
  if (Object.values(secrets.secrets).some(Boolean)) shown.set(secrets);
}

export function SecretsDialog(): ReactNode {
  const current = useStore(shown);
  if (!current) return null;
  return (
    <Dialog title={current.title} guarded>
      <Notice tone="warning">Copy this now and keep it safe. It will not be shown again.</Notice>
      {Object.entries({ ...current.beside, ...current.secrets }).map(
        ([label, value]) =>
          value && (
            <CopyField key={label} label={label} value={value} first={label in current.secrets} />
          ),
      )}
      <DialogActions>
        <Button onClick={() => shown.set(undefined)}>I have copied it</Button>
      </DialogActions>
    </Dialog>
  );
}
