import { useEffect, useRef, type ReactNode } from 'react';
import { sentence } from '../api/failure.ts';
import { Notice } from '../display/notice.tsx';
import classes from './form.module.css';
import type { FormState } from './use-form.ts';

interface Props {
  form: FormState;
  onSubmit: () => void;
  children: ReactNode;
}

/** The `<form>`. It takes the focus to a field that the server refused. */
export function FormElement({ form: { failure }, onSubmit, children }: Props): ReactNode {
  const element = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (failure) element.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  }, [failure]);
  return (
    <form
      ref={element}
      className={classes.form}
      onSubmit={(event) => {
        event.preventDefault();
        // React would pass a dialog's event up to the form behind it.
        event.stopPropagation();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}

export function FormFailure({ form }: { form: FormState }): ReactNode {
  if (!form.failure) return null;
  return (
    <div className={classes.failure} data-placed={form.failureIsPlaced || undefined}>
      <Notice tone="danger">{sentence(form.failure.message)}</Notice>
    </div>
  );
}
