import { NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';

const PAUSE_MS = 250;
const MAX_SEARCH = 254;

interface Props {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

/** Reports what was typed once the typing pauses. */
export function SearchBox({ label, value, onChange }: Props): ReactNode {
  const [typed, setTyped] = useState<string>();
  const report = useDebouncedCallback((text: string) => {
    onChange(text);
    setTyped(undefined);
  }, PAUSE_MS);
  return (
    <TextInput
      type="search"
      aria-label={label}
      placeholder={label}
      flex="1 1 14rem"
      maw="24rem"
      maxLength={MAX_SEARCH}
      leftSection={<Search size={15} />}
      value={typed ?? value}
      onChange={({ currentTarget }) => {
        setTyped(currentTarget.value);
        report(currentTarget.value);
      }}
    />
  );
}

/** `options` has a label for each value. The one for `''` stands for no filter. */
export function FilterSelect({
  label,
  value,
  onChange,
  options,
}: Props & { options: Record<string, string> }): ReactNode {
  return (
    <NativeSelect
      aria-label={label}
      data={Object.entries(options).map(([value, label]) => ({ value, label }))}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
    />
  );
}
