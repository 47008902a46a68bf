import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { SelectField } from '../../fields/choice-fields.tsx';
import type { Field } from '../../fields/field.ts';
import { ListField } from '../../fields/list-fields.tsx';
import classes from './import.module.css';
import type { ReadOptions } from './read-file.ts';

const choicesOf = (none: string, values: string[]): { value: string; label: string }[] => [
  { value: '', label: none },
  ...values.map((value) => ({ value, label: value })),
];

const ENCODINGS = choicesOf('Unicode', [
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'macintosh',
  'gbk',
  'big5',
  'shift_jis',
  'euc-kr',
]);
const SEPARATORS = choicesOf('Whichever is there', ['|', ';', ',']);

export function Options({ value, onChange }: Field<ReadOptions>): ReactNode {
  const field = <Name extends keyof ReadOptions>(name: Name): Field<ReadOptions[Name]> => ({
    value: value[name],
    onChange: (next) => onChange({ ...value, [name]: next }),
  });
  return (
    <details className={classes.options}>
      <summary>Columns and encoding</summary>
      <Stack mt="md">
        <ListField
          label="Rename columns (--column)"
          placeholder="Correo=email"
          {...field('column')}
        />
        <ListField label="Leave out columns (--ignore)" {...field('ignore')} />
        <SelectField label="Encoding (--encoding)" choices={ENCODINGS} {...field('encoding')} />
        <SelectField
          label="Between groups or roles (--list-separator)"
          choices={SEPARATORS}
          {...field('listSeparator')}
        />
      </Stack>
    </details>
  );
}
