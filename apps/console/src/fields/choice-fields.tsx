import { Checkbox, NativeSelect, Radio, Stack, Switch } from '@mantine/core';
import type { ReactNode } from 'react';
import type { FieldProps } from './field.ts';

export interface Choice<Value> {
  value: Value;
  label: string;
  description?: string;
}

interface Choices<Value> {
  choices: readonly Choice<NoInfer<Value>>[];
}

const EXPLAINED = { description: { fontSize: 13, lineHeight: 1.4, marginTop: 2 } };
const ABOVE_CHOICES: ('label' | 'description' | 'input' | 'error')[] = [
  'label',
  'description',
  'input',
  'error',
];

export function SwitchField({
  value,
  onChange,
  readOnly,
  ...props
}: FieldProps<boolean>): ReactNode {
  return (
    <Switch
      {...props}
      styles={{ ...EXPLAINED, label: { fontWeight: 500 } }}
      withThumbIndicator={false}
      aria-invalid={Boolean(props.error)}
      aria-readonly={readOnly}
      checked={value}
      onChange={({ currentTarget }) => readOnly || onChange(currentTarget.checked)}
    />
  );
}

/** One of a few values that need no explanation. A value may be of any type, and null. */
export function SelectField<Value>({
  value,
  onChange,
  readOnly,
  choices,
  ...props
}: FieldProps<Value> & Choices<Value>): ReactNode {
  const offered = readOnly ? choices.filter((choice) => choice.value === value) : choices;
  return (
    <NativeSelect
      {...props}
      styles={{ wrapper: { maxWidth: '20rem' } }}
      data={offered.map((choice) => ({ value: String(choice.value), label: choice.label }))}
      value={String(value)}
      onChange={({ currentTarget }) => {
        const chosen = offered[currentTarget.selectedIndex];
        if (chosen) onChange(chosen.value);
      }}
    />
  );
}

/** One of a few values, each with its explanation. */
export function RadioField<Value extends string>({
  onChange,
  choices,
  ...props
}: FieldProps<Value> & Choices<Value>): ReactNode {
  return (
    <Radio.Group
      {...props}
      inputWrapperOrder={ABOVE_CHOICES}
      onChange={(text) => {
        const chosen = choices.find(({ value }) => value === text);
        if (chosen && !props.readOnly) onChange(chosen.value);
      }}
    >
      <Stack gap="sm" mt={6}>
        {choices.map((choice) => (
          <Radio key={choice.value} {...choice} styles={EXPLAINED} />
        ))}
      </Stack>
    </Radio.Group>
  );
}

/** Any of a few values. */
export function CheckboxesField<Value extends string>({
  onChange,
  choices,
  ...props
}: FieldProps<Value[]> & Choices<Value>): ReactNode {
  function toggle(value: Value): void {
    if (props.readOnly) return;
    const { value: before } = props;
    onChange(before.includes(value) ? before.filter((each) => each !== value) : [...before, value]);
  }
  return (
    <Checkbox.Group {...props} inputWrapperOrder={ABOVE_CHOICES}>
      <Stack gap="sm" mt={6}>
        {choices.map((choice) => (
          <Checkbox
            key={choice.value}
            {...choice}
            radius="sm"
            styles={EXPLAINED}
            onChange={() => toggle(choice.value)}
          />
        ))}
      </Stack>
    </Checkbox.Group>
  );
}
