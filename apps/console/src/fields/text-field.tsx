import { Textarea, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { CODE_STYLES, type FieldProps } from './field.ts';

interface Props extends FieldProps<string> {
  placeholder?: string;
  required?: boolean;
  /** Takes the focus when its dialog opens. */
  first?: boolean;
  /** It holds a URL, an id or code. */
  code?: boolean;
  type?: 'password' | 'email';
  /** Makes it a text area. */
  rows?: number;
}

export function TextField({ onChange, first, code, type, rows, ...props }: Props): ReactNode {
  const shared = {
    ...props,
    withAsterisk: false,
    // Else a password manager would fill in the admin's own.
    autoComplete: type === 'password' ? 'new-password' : 'off',
    spellCheck: !code,
    styles: code ? CODE_STYLES : undefined,
    'data-autofocus': first,
    onChange: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  return rows ? (
    <Textarea {...shared} rows={rows} resize="vertical" />
  ) : (
    <TextInput {...shared} type={type} />
  );
}
