import { Button, Stack } from '@mantine/core';
import { use, type ReactNode } from 'react';
import { FormElement, FormFailure } from '../forms/form-element.tsx';
import { ShowGraphql } from '../forms/show-graphql.tsx';
import type { FormState } from '../forms/use-form.ts';
import { CloseDialog } from './dialog-button.tsx';
import { Dialog } from './dialog.tsx';

interface Props {
  title: string;
  form: FormState;
  /** A verb, such as `Create`. */
  submitLabel: string;
  danger?: boolean;
  /** Whether it may be sent yet. */
  ready?: boolean;
  size?: 'md' | 'lg' | 'xl';
  children: ReactNode;
}

/** Goes inside a `DialogButton`, and closes when its form has been sent with success. */
export function FormDialog(props: Props): ReactNode {
  const { title, form, submitLabel, danger, ready = true, size, children } = props;
  const close = use(CloseDialog);

  async function submit(): Promise<void> {
    if (ready && (await form.submit())) close?.();
  }

  return (
    <Dialog title={title} size={size} guarded={form.hasChanges || form.sending} onClose={close}>
      <FormElement form={form} onSubmit={() => void submit()}>
        <Stack gap="lg">
          {children}
          <FormFailure form={form} />
          <ShowGraphql request={form.request}>
            <Button variant="default" onClick={close}>
              Cancel
            </Button>
            <Button
              type="submit"
              color={danger ? 'red' : undefined}
              disabled={!ready}
              loading={form.sending}
            >
              {submitLabel}
            </Button>
          </ShowGraphql>
        </Stack>
      </FormElement>
    </Dialog>
  );
}
