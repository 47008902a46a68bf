import type { ReactNode } from 'react';

/** What `form.field(name)` gives an input. */
export interface Field<Value> {
  name?: string;
  value: Value;
  onChange: (value: Value) => void;
  error?: string | undefined;
  readOnly?: boolean;
}

export interface FieldProps<Value> extends Field<Value> {
  label: string;
  description?: ReactNode;
}

/** For text that the API takes as null when there is none. */
export function emptyAsNull(field: Field<string | null>): Field<string> {
  return { ...field, value: field.value ?? '', onChange: (text) => field.onChange(text || null) };
}

/** The `styles` of an input that holds a URL, an id or code. */
export const CODE_STYLES = {
  input: { fontFamily: 'var(--mantine-font-family-monospace)', fontSize: 13 },
};
