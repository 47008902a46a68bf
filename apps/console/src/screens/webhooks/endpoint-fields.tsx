import type { ReactNode } from 'react';
import { SelectField } from '../../fields/choice-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import type { Form } from '../../forms/use-form.ts';
import { TypesField } from './types-field.tsx';
import type { Webhook } from './webhook.tsx';

export type Settings = Pick<Webhook, 'url' | 'description' | 'types' | 'mediaType'>;

export function EndpointFields({ form }: { form: Form<Settings> }): ReactNode {
  return (
    <>
      <TextField
        label="URL"
        description="A public HTTPS URL, to which each event is posted."
        placeholder="https://app.example.com/events"
        required
        first
        code
        {...form.field('url')}
      />
      <TextField label="Description" {...form.field('description')} />
      <TypesField {...form.field('types')} />
      <SelectField
        label="Media type"
        description="The body is the same with each. A CloudEvents SDK needs the second."
        choices={[
          { value: 'JSON', label: 'application/json' },
          { value: 'CLOUDEVENTS_JSON', label: 'application/cloudevents+json' },
        ]}
        {...form.field('mediaType')}
      />
    </>
  );
}
