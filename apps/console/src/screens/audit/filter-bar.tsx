import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { Picker } from '../../fields/pickers.tsx';
import { FilterSelect, SearchBox } from '../../lists/filters.tsx';
import { setUrlState } from '../../navigation/url-state.ts';
import { useViewer } from '../../session/viewer.ts';
import classes from './audit.module.css';
import { KINDS } from './kinds.ts';
import { PERIODS, type Search } from './url-filter.ts';

const ACTORS = {
  '': 'By anyone',
  user: 'By a user or an admin',
  client: 'By a client',
  apiKey: 'By an API key',
  operator: 'By the operator',
  system: 'By Grantlog',
  anonymous: 'By an anonymous caller',
};

const RANGE = 'range';

const labelsOf = (table: Map<string, { label: string }>): Record<string, string> =>
  Object.fromEntries([...table].map(([value, { label }]) => [value, label]));

interface Control {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

/** A role that may not read names types the id. */
function ObjectFilter({ kind, ...control }: Control & { kind: 'user' | 'client' }): ReactNode {
  const { label, value, onChange } = control;
  if (!useViewer().canRead) return <SearchBox {...control} label={`${label} ID`} />;
  return (
    <Picker
      unlabelled
      kind={kind}
      label={label}
      placeholder={`Any ${kind}`}
      value={value}
      onChange={(id) => onChange(id ?? '')}
    />
  );
}

/** The input is in local time, and the URL in UTC, so that a shared link means the same moment. */
function TimeFilter({ label, value, onChange }: Control): ReactNode {
  const time = new Date(value);
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return (
    <TextInput
      type="datetime-local"
      aria-label={label}
      leftSection={label}
      leftSectionWidth={52}
      leftSectionPointerEvents="none"
      max="9999-12-31T23:59"
      defaultValue={Number.isNaN(local.getTime()) ? '' : local.toISOString().slice(0, 16)}
      onChange={({ currentTarget: { value: typed } }) =>
        onChange(typed && new Date(typed).toISOString())
      }
    />
  );
}

export function FilterBar({ search }: { search: Search }): ReactNode {
  const { kind, by, since, until } = search;
  const control = (name: keyof Search, label: string): Control => ({
    label,
    value: search[name],
    onChange: (value) => setUrlState({ [name]: value }),
  });
  const kinds = { '': 'All events', ...labelsOf(KINDS) };
  const isRange = until !== '' || (since !== '' && !PERIODS.has(since));

  function setPeriod(period: string): void {
    const midnight = new Date(new Date().setHours(0, 0, 0, 0)).toISOString();
    setUrlState({ since: period === RANGE ? midnight : period, until: '' });
  }

  return (
    <div className={classes.filters} role="search" aria-label="Filters">
      <FilterSelect
        {...control('kind', 'Kind of event')}
        options={Object.hasOwn(kinds, kind) ? kinds : { ...kinds, [kind]: kind }}
      />
      <ObjectFilter kind="user" {...control('user', 'User')} />
      <ObjectFilter kind="client" {...control('client', 'Client')} />
      <SearchBox {...control('grant', 'Grant ID')} />
      <FilterSelect
        label="Caused by"
        options={ACTORS}
        value={by}
        onChange={(type) => setUrlState({ by: type, actor: '' })}
      />
      {(by === 'user' || by === 'client') && (
        <ObjectFilter key={by} kind={by} {...control('actor', 'Actor')} />
      )}
      {by === 'apiKey' && <SearchBox {...control('actor', 'API key ID')} />}
      <SearchBox {...control('ip', 'IP address')} />
      <FilterSelect
        label="Time"
        options={{ '': 'At any time', ...labelsOf(PERIODS), [RANGE]: 'Between two times' }}
        value={isRange ? RANGE : since}
        onChange={setPeriod}
      />
      {isRange && <TimeFilter {...control('since', 'From')} />}
      {isRange && <TimeFilter {...control('until', 'Until')} />}
    </div>
  );
}
