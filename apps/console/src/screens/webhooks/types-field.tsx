import { Checkbox, Input, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { Notice } from '../../display/notice.tsx';
import { Tags } from '../../display/status-badge.tsx';
import type { Field } from '../../fields/field.ts';
import { Loaded } from '../../page/states.tsx';
import { shortType } from '../audit/event-data.ts';
import { covers, excluding, groupOf, including } from './type-choices.ts';
import classes from './webhooks.module.css';

const EventTypes = graphql(`
  query EventTypes {
    eventCatalogue {
      types {
        type
        description
      }
    }
  }
`);

type Props = Field<string[]>;

function Groups({
  value,
  onChange,
  readOnly,
  catalogue,
}: Props & { catalogue: ResultOf<typeof EventTypes>['eventCatalogue']['types'] }): ReactNode {
  const all = catalogue.map(({ type }) => type);
  const has = (type: string): boolean => value.some((pattern) => covers(pattern, type));

  function toggle(pattern: string, chosen: boolean): void {
    if (!readOnly) onChange(chosen ? excluding(value, pattern, all) : including(value, pattern));
  }

  return (
    <div className={classes.groups}>
      {[...new Set(all.map(groupOf))].sort().map((group) => {
        const members = catalogue.filter(({ type }) => covers(group, type));
        const count = members.filter(({ type }) => has(type)).length;
        const whole = count === members.length;
        return (
          <div key={group} className={classes.group}>
            <Checkbox
              aria-label={shortType(group)}
              radius="sm"
              checked={whole}
              indeterminate={count > 0 && !whole}
              onChange={() => toggle(group, whole)}
            />
            <details>
              <summary>
                {shortType(group)}{' '}
                <Text span size="xs" c="dimmed">
                  {count} of {members.length}
                </Text>
              </summary>
              <Stack gap="xs" my="xs">
                {members.map(({ type, description }) => (
                  <Checkbox
                    key={type}
                    label={shortType(type)}
                    description={description}
                    radius="sm"
                    checked={has(type)}
                    onChange={() => toggle(type, has(type))}
                  />
                ))}
              </Stack>
            </details>
          </div>
        );
      })}
    </div>
  );
}

export function TypesField(field: Props): ReactNode {
  const query = useData(EventTypes, {});
  return (
    <Input.Wrapper
      label="Event types"
      labelElement="div"
      error={field.error}
      description="A whole group also covers the types that later releases add to it."
    >
      <Stack gap="xs" mt={6}>
        <Loaded query={query}>
          {({ eventCatalogue }) => <Groups {...field} catalogue={eventCatalogue.types} />}
        </Loaded>
        {field.value.length > 0 ? (
          <Tags values={field.value.map(shortType)} max={12} />
        ) : (
          <Notice tone="info">
            With none chosen, it gets every event, which includes one for each token.
          </Notice>
        )}
      </Stack>
    </Input.Wrapper>
  );
}
