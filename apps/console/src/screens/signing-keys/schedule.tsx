import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { NumberField } from '../../fields/number-fields.tsx';
import { FormCard } from '../../forms/form-card.tsx';
import { useForm } from '../../forms/use-form.ts';

const Update = graphql(`
  mutation SetKeyRotation($input: UpdateTenantInput!) {
    updateTenant(input: $input) {
      tenant {
        id
      }
    }
  }
`);

export function Schedule({ keyRotationDays }: { keyRotationDays: number }): ReactNode {
  const form = useForm({
    mutation: Update,
    saved: { keyRotationDays },
    variables: (input) => ({ input }),
    done: 'Schedule saved',
  });
  return (
    <FormCard title="Schedule" description="A rotation revokes no token." form={form}>
      <NumberField
        label="Rotate every"
        description="At least 7 days, or 0 for never."
        unit="days"
        {...form.field('keyRotationDays')}
      />
    </FormCard>
  );
}
