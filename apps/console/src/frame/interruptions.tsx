import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { sessionEnded } from '../api/client.ts';
import { Dialog, DialogActions } from '../dialogs/dialog.tsx';
import { SecretsDialog } from '../dialogs/secrets-dialog.tsx';
import { abandonUnsaved, heldNavigation } from '../navigation/unsaved.ts';
import { useStore } from '../store.ts';

function LeaveDialog(): ReactNode {
  const leave = useStore(heldNavigation);
  if (!leave) return null;
  const stay = (): void => heldNavigation.set(undefined);
  return (
    <Dialog title="Leave without saving?" size="md" onClose={stay}>
      <Text>Your changes on this page have not been saved.</Text>
      <DialogActions>
        <Button variant="default" data-autofocus onClick={stay}>
          Keep editing
        </Button>
        <Button
          color="red"
          onClick={() => {
            stay();
            leave();
          }}
        >
          Discard changes
        </Button>
      </DialogActions>
    </Dialog>
  );
}

function SessionEndedDialog(): ReactNode {
  if (!useStore(sessionEnded)) return null;
  const stay = (): void => sessionEnded.set(false);
  return (
    <Dialog title="Your session has ended" size="md" onClose={stay}>
      <Text>
        It expired, or its key or role was revoked. To keep what you have typed, stay here and sign
        in from another tab.
      </Text>
      <DialogActions>
        <Button variant="default" onClick={stay}>
          Stay here
        </Button>
        <Button
          data-autofocus
          onClick={() => {
            abandonUnsaved();
            location.reload();
          }}
        >
          Sign in again
        </Button>
      </DialogActions>
    </Dialog>
  );
}

/** The dialogs that belong to no screen. */
export function Interruptions(): ReactNode {
  return (
    <>
      <SecretsDialog />
      <LeaveDialog />
      <SessionEndedDialog />
    </>
  );
}
