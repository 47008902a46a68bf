import { CloseButton, Combobox, Loader, Pill, PillsInput, Text, useCombobox } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useId, useState, type ReactNode } from 'react';
import { sentence } from '../api/failure.ts';
import { nameOf, useNames, type Kind } from '../api/names.ts';
import { useData } from '../api/use-data.ts';
import type { FieldProps } from './field.ts';
import { SEARCHES } from './picker-searches.ts';

const PAUSE_MS = 200;

interface Options {
  kind: Kind;
  placeholder?: string;
  /** In a toolbar, where only a screen reader needs the label. */
  unlabelled?: boolean;
}

/** Chooses any number of objects, by their ids. The server does the searching. */
export function MultiPicker(
  props: FieldProps<string[]> & Options & { single?: boolean },
): ReactNode {
  const { kind, label, description, value, onChange, error, readOnly, single, unlabelled } = props;
  const id = useId();
  const combobox = useCombobox({ onDropdownClose: () => combobox.resetSelectedOption() });
  const [typed, setTyped] = useState('');
  const [search] = useDebouncedValue(typed.trim(), PAUSE_MS);
  const open = combobox.dropdownOpened;
  const { data, failure, loading } = useData(SEARCHES[kind], { search }, { pause: !open });
  const names = useNames(kind, value);

  const matches = data?.found.nodes.filter((match) => !value.includes(match.id)) ?? [];
  const busy = open && (loading || search !== typed.trim());
  const remove = (gone: string | undefined): void =>
    onChange(value.filter((each) => each !== gone));
  const noun = kind === 'api' ? 'API' : kind;
  const hint = failure
    ? sentence(failure.message)
    : matches.length === 0
      ? busy
        ? 'Searching…'
        : `No ${noun} matches.`
      : data?.found.pageInfo.hasNextPage && 'There are more. Type to narrow them down.';

  return (
    <Combobox
      store={combobox}
      keepMounted={false}
      withinPortal={false}
      floatingStrategy="fixed"
      shadow="md"
      onOptionSubmit={(chosen) => {
        onChange(single ? [chosen] : [...value, chosen]);
        setTyped('');
        combobox.closeDropdown();
      }}
    >
      <Combobox.DropdownTarget>
        <PillsInput
          id={id}
          label={unlabelled ? undefined : label}
          description={description}
          error={error}
          miw="13rem"
          rightSection={busy ? <Loader size={14} /> : !readOnly && <Combobox.Chevron />}
          rightSectionPointerEvents="none"
          onClick={() => readOnly || combobox.openDropdown()}
        >
          <Pill.Group>
            {value.map((each) => (
              <Pill key={each} pr={readOnly ? undefined : 2} radius="sm">
                {names.get(each) ?? each}
                {!readOnly && (
                  <CloseButton
                    size="xs"
                    ml={2}
                    style={{ verticalAlign: 'middle' }}
                    aria-label={`Remove ${names.get(each) ?? each}`}
                    onClick={(event) => {
                      event.stopPropagation();
                      remove(each);
                    }}
                  />
                )}
              </Pill>
            ))}
            <Combobox.EventsTarget withExpandedAttribute>
              <PillsInput.Field
                role="combobox"
                aria-label={label}
                maxLength={254}
                readOnly={readOnly}
                placeholder={
                  value.length > 0
                    ? ''
                    : readOnly
                      ? 'None'
                      : (props.placeholder ?? `Search ${noun}s`)
                }
                value={typed}
                onBlur={() => combobox.closeDropdown()}
                onChange={({ currentTarget }) => {
                  setTyped(currentTarget.value);
                  combobox.openDropdown();
                  combobox.resetSelectedOption();
                }}
                onKeyDown={(event) => {
                  if (event.key === 'Backspace' && !typed && !readOnly) remove(value.at(-1));
                  // Enter in a search must not send the form around it.
                  if (event.key === 'Enter' && open) event.preventDefault();
                }}
              />
            </Combobox.EventsTarget>
          </Pill.Group>
        </PillsInput>
      </Combobox.DropdownTarget>
      <Combobox.Dropdown hidden={readOnly}>
        <Combobox.Options aria-label={label} mah={260} style={{ overflowY: 'auto' }}>
          {matches.map((match) => (
            <Combobox.Option key={match.id} value={match.id}>
              <Text truncate>{nameOf(match) ?? match.id}</Text>
              {match.name && kind !== 'group' && kind !== 'role' && (
                <Text size="xs" opacity={0.75} truncate>
                  {match.email || match.username || match.id}
                </Text>
              )}
            </Combobox.Option>
          ))}
        </Combobox.Options>
        {hint && (
          <Text role="status" size="xs" c="dimmed" px="sm" py={6}>
            {hint}
          </Text>
        )}
      </Combobox.Dropdown>
    </Combobox>
  );
}

/** Chooses one object, or none. */
export function Picker({
  value,
  onChange,
  ...props
}: FieldProps<string | null> & Options): ReactNode {
  return (
    <MultiPicker
      {...props}
      single
      value={value ? [value] : []}
      onChange={([id]) => onChange(id ?? null)}
    />
  );
}
