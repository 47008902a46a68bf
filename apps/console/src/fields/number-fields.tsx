import { Group, NativeSelect, TextInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { unitOf, UNITS, type Unit } from '../display/durations.ts';
import type { FieldProps } from './field.ts';

// GraphQL's Int.
const MAX_INT = 2 ** 31 - 1;
const UNIT_NAMES: Unit[] = ['second', 'minute', 'hour', 'day'];

/** A whole number. `unit` is shown beside it. */
export function NumberField({
  value,
  onChange,
  unit,
  ...props
}: FieldProps<number> & { unit?: string }): ReactNode {
  const [typed, setTyped] = useState(String(value));
  return (
    <TextInput
      {...props}
      type="number"
      min={0}
      max={MAX_INT}
      required
      withAsterisk={false}
      styles={{ wrapper: { width: '9rem' } }}
      inputContainer={(input) => (
        <Group gap="xs">
          {input}
          {unit}
        </Group>
      )}
      value={Number(typed) === value ? typed : value}
      onChange={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(Number(currentTarget.value));
      }}
    />
  );
}

interface Typed {
  amount: string;
  unit: Unit;
}

const secondsOf = ({ amount, unit }: Typed): number => Math.round(Number(amount) * UNITS[unit]);

function typedOf(seconds: number): Typed {
  const unit = unitOf(seconds);
  return { amount: String(seconds / UNITS[unit]), unit };
}

/** A number of seconds, typed as an amount and a unit. */
export function DurationField({ value, onChange, ...props }: FieldProps<number>): ReactNode {
  const [typed, setTyped] = useState(typedOf(value));
  const shown = secondsOf(typed) === value ? typed : typedOf(value);

  function change(part: Partial<Typed>): void {
    const next = { ...shown, ...part };
    setTyped(next);
    onChange(secondsOf(next));
  }

  const units = props.readOnly ? [shown.unit] : UNIT_NAMES;
  return (
    <TextInput
      {...props}
      type="number"
      min={0}
      max={MAX_INT / UNITS[shown.unit]}
      step="any"
      required
      withAsterisk={false}
      styles={{ wrapper: { width: '7rem' } }}
      value={shown.amount}
      onChange={({ currentTarget }) => change({ amount: currentTarget.value })}
      inputContainer={(input) => (
        <Group gap="xs">
          {input}
          <NativeSelect
            aria-label={`Unit of ${props.label}`}
            w="7.5rem"
            data={units.map((unit) => ({
              value: `${unit}s`,
              label: shown.amount === '1' ? unit : `${unit}s`,
            }))}
            value={`${shown.unit}s`}
            onChange={({ currentTarget }) =>
              change({ unit: units[currentTarget.selectedIndex] ?? shown.unit })
            }
          />
        </Group>
      )}
    />
  );
}
