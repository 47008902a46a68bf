import type { ReactNode } from 'react';
import { NumberField } from '../../fields/number-fields.tsx';
import { FormCard } from '../../forms/form-card.tsx';
import { useTenantForm } from '../settings/tenant-form.ts';

export function Schedule({ keyRotationDays }: { keyRotationDays: number }): ReactNode {
  const form = useTenantForm({ keyRotationDays }, (changed) => changed);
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
