import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useUnsavedWarning } from '../navigation/unsaved.ts';
import { Section, type SectionProps } from '../page/section.tsx';
import { FormElement, FormFailure } from './form-element.tsx';
import { ShowGraphql } from './show-graphql.tsx';
import type { FormState } from './use-form.ts';

/** A section of settings that is saved by itself. A role that cannot save it gets no buttons. */
export function FormCard({
  form,
  children,
  ...section
}: SectionProps & { form: FormState }): ReactNode {
  useUnsavedWarning(form.hasChanges);
  const footer = (
    <ShowGraphql request={form.request}>
      {form.hasChanges && (
        <Button variant="default" size="xs" onClick={form.reset}>
          Discard
        </Button>
      )}
      <Button type="submit" size="xs" disabled={!form.hasChanges} loading={form.sending}>
        Save
      </Button>
    </ShowGraphql>
  );
  return (
    <FormElement form={form} onSubmit={() => form.hasChanges && void form.save()}>
      <Section {...section} footer={!form.readOnly && footer}>
        {children}
        <FormFailure form={form} />
      </Section>
    </FormElement>
  );
}
