import { Anchor, Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { FieldProps } from './field.ts';

interface Props<Value> extends FieldProps<Value | null> {
  /** What holds while the value is null. */
  inherited: Value;
  /** Whose value that is. */
  from?: string;
  /** The inherited value in words. */
  describe?: (value: Value) => string;
  children: (field: FieldProps<Value>) => ReactNode;
}

/** A setting that follows another until it is changed, and again once it is reset. */
export function Inheritable<Value>(props: Props<Value>): ReactNode {
  const { inherited, from = 'the tenant', describe = String, children, ...field } = props;
  const isInherited = field.value === null;
  const description = (
    <>
      <Badge component="span" color={isInherited ? 'gray' : 'indigo'} px={6} mr={6} h={18}>
        {isInherited ? `Inherited from ${from}` : 'Overridden'}
      </Badge>
      {field.description}{' '}
      {!isInherited && !field.readOnly && (
        <Anchor component="button" type="button" onClick={() => field.onChange(null)}>
          Reset to {describe(inherited)}
        </Anchor>
      )}
    </>
  );
  return children({ ...field, description, value: field.value ?? inherited });
}
