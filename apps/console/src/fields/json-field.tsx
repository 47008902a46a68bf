import { useState, type ReactNode } from 'react';
import { isSame } from '../forms/changes.ts';
import type { FieldProps } from './field.ts';
import { TextField } from './text-field.tsx';

/** Text that is not JSON is kept as a string, which the server refuses beside the field. */
function valueOf(text: string): unknown {
  try {
    return text.trim() ? JSON.parse(text) : null;
  } catch {
    return text;
  }
}

/** A JSON object. No text is null. */
export function JsonField({
  value,
  onChange,
  error,
  rows = 6,
  ...props
}: FieldProps<unknown> & { placeholder?: string; rows?: number }): ReactNode {
  const [typed, setTyped] = useState('');
  const written = value === null ? '' : JSON.stringify(value, null, 2);
  return (
    <TextField
      {...props}
      code
      rows={rows}
      error={error && typeof value === 'string' ? 'This is not valid JSON.' : error}
      value={isSame(valueOf(typed), value) ? typed : written}
      onChange={(text) => {
        setTyped(text);
        onChange(valueOf(text));
      }}
    />
  );
}
