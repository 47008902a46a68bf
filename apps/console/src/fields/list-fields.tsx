import { ActionIcon, Button, Group, Input, Stack, TagsInput, TextInput } from '@mantine/core';
import { Plus, X } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import { isSame } from '../forms/changes.ts';
import { CODE_STYLES, type FieldProps } from './field.ts';

type Props = FieldProps<string[]> & { placeholder?: string };

/** Short words such as scopes. A space or Enter ends one. */
export function TagsField({
  placeholder,
  suggestions,
  ...props
}: Props & { suggestions?: string[] }): ReactNode {
  return (
    <TagsInput
      {...props}
      data={suggestions}
      splitChars={[' ']}
      // Mantine's own test ignores case, and scopes do not.
      isDuplicate={(value, values) => values.includes(value)}
      openOnFocus={false}
      placeholder={props.readOnly ? undefined : placeholder}
    />
  );
}

const filled = (rows: string[]): string[] => rows.map((row) => row.trim()).filter(Boolean);

/** Long values such as URLs, one to a row. Blank rows are not sent. */
export function ListField(props: Props): ReactNode {
  const { label, description, value, onChange, error, readOnly, placeholder } = props;
  const id = useId();
  const [typed, setTyped] = useState(value);
  const [added, setAdded] = useState<number>();
  const current = isSame(filled(typed), value) ? typed : value;
  const rows = current.length > 0 ? current : [''];
  const entry = /^Entry (\d+)/.exec(error ?? '')?.[1];
  const refused = entry ? value[Number(entry) - 1] : undefined;

  function change(next: string[]): void {
    setTyped(next);
    onChange(filled(next));
  }

  return (
    <Input.Wrapper id={id} label={label} labelElement="div" description={description} error={error}>
      <Stack gap={6} role="group" aria-labelledby={`${id}-label`}>
        {rows.map((row, index) => (
          <Group key={index} gap={6} wrap="nowrap">
            <TextInput
              flex={1}
              aria-label={`${label} ${index + 1}`}
              autoComplete="off"
              spellCheck={false}
              autoFocus={index === added}
              styles={CODE_STYLES}
              placeholder={readOnly ? 'None' : placeholder}
              readOnly={readOnly}
              error={Boolean(error) && (refused === undefined || refused === row.trim())}
              value={row}
              onChange={({ currentTarget }) => change(rows.with(index, currentTarget.value))}
            />
            {!readOnly && (row || rows.length > 1) && (
              <ActionIcon
                variant="subtle"
                color="gray"
                c="dimmed"
                aria-label={`Remove ${row || 'the empty row'}`}
                onClick={() => change(rows.toSpliced(index, 1))}
              >
                <X size={15} />
              </ActionIcon>
            )}
          </Group>
        ))}
        {!readOnly && rows.at(-1) && (
          <Button
            variant="subtle"
            size="compact-xs"
            w="fit-content"
            leftSection={<Plus size={13} />}
            onClick={() => {
              setAdded(rows.length);
              change([...rows, '']);
            }}
          >
            Add another
          </Button>
        )}
      </Stack>
    </Input.Wrapper>
  );
}
