import { Stack, TextInput } from '@mantine/core';
import { useEffect, useState, type ReactNode } from 'react';
import type { AnyVariables, TypedDocumentNode } from 'urql';
import { useLocation } from 'wouter';
import { refresh } from '../api/client.ts';
import { useForm } from '../forms/use-form.ts';
import { abandonUnsaved } from '../navigation/unsaved.ts';
import { DialogButton, type ButtonLook } from './dialog-button.tsx';
import { FormDialog } from './form-dialog.tsx';

interface Props<Data, Variables> extends ButtonLook {
  /** A question that names the object: `Delete Billing job?`. */
  title: string;
  /** What will be revoked or lost, and what will not. A sentence each. */
  consequences: (string | false)[];
  /** What has to be typed first, for what cannot be undone. */
  typeToConfirm?: string;
  mutation: TypedDocumentNode<Data, Variables>;
  variables: NoInfer<Variables>;
  done: string;
  onDone?: (data: Data) => void;
  /** Where to go afterwards, when this page's object is gone. */
  leaveTo?: string;
  /** The variables hold a whole list from the screen, which is read again so that none is stale. */
  rereads?: boolean;
}

function Confirmation<Data, Variables extends AnyVariables>(
  props: Props<Data, Variables>,
): ReactNode {
  const { title, label, look, consequences, typeToConfirm, mutation, done, leaveTo } = props;
  const [, navigate] = useLocation();
  const [typed, setTyped] = useState('');
  const [isStale, setStale] = useState(props.rereads);
  useEffect(() => {
    if (isStale) void refresh().then(() => setStale(false));
  }, [isStale]);
  const form = useForm({
    mutation,
    saved: {},
    variables: () => props.variables,
    done,
    onDone(data) {
      props.onDone?.(data);
      if (leaveTo === undefined) return;
      abandonUnsaved();
      navigate(leaveTo, { replace: true });
    },
  });
  return (
    <FormDialog
      title={title}
      form={form}
      submitLabel={label}
      danger={look === 'danger'}
      ready={!isStale && (typeToConfirm === undefined || typed.trim() === typeToConfirm.trim())}
    >
      <Stack component="ul" gap={6} m={0} pl="lg">
        {consequences.map((text) => text && <li key={text}>{text}</li>)}
      </Stack>
      {typeToConfirm !== undefined && (
        <TextInput
          label={`Type “${typeToConfirm}” to confirm`}
          autoComplete="off"
          data-autofocus
          value={typed}
          onChange={({ currentTarget }) => setTyped(currentTarget.value)}
        />
      )}
    </FormDialog>
  );
}

/** An action with no fields, which says what it will do before it does it. */
export function ConfirmButton<Data, Variables extends AnyVariables>({
  look = 'danger',
  ...props
}: Props<Data, Variables>): ReactNode {
  return (
    <DialogButton {...props} look={look}>
      <Confirmation {...props} look={look} />
    </DialogButton>
  );
}
