import type { ReactNode } from 'react';
import { CopyField } from '../../display/copy.tsx';
import { RadioField, SwitchField } from '../../fields/choice-fields.tsx';
import { TagsField } from '../../fields/list-fields.tsx';
import { DurationField, NumberField } from '../../fields/number-fields.tsx';
import { FormCard } from '../../forms/form-card.tsx';
import { STANDARD_SCOPES } from '../clients/words.ts';
import { InitialAccessTokens } from './initial-access-tokens.tsx';
import type { Settings } from './settings.ts';
import { useTenantForm } from './tenant-form.ts';

export function RegistrationTab({ registration, issuer }: Settings): ReactNode {
  const form = useTenantForm(registration, (changed) => ({ registration: changed }));
  return (
    <>
      <FormCard
        title="Self-registration"
        description="Lets clients such as MCP apps register themselves (RFC 7591)."
        form={form}
      >
        <RadioField
          label="Who may register"
          choices={[
            { value: 'OFF', label: 'No one' },
            { value: 'TOKEN', label: 'Whoever has an initial access token' },
            { value: 'OPEN', label: 'Anyone' },
          ]}
          {...form.field('mode')}
        />
        {registration.mode !== 'OFF' && (
          <CopyField label="Registration URL" value={`${issuer}/register`} />
        )}
        <SwitchField
          label="Accept metadata documents"
          description="A client ID may be the URL of a document that describes the client."
          {...form.field('metadataDocuments')}
        />
        <TagsField
          label="Scopes"
          description="What such a client may ask for."
          placeholder="Add a scope"
          suggestions={STANDARD_SCOPES}
          {...form.field('scopes')}
        />
        <NumberField label="Most registered clients" {...form.field('maxClients')} />
        <DurationField
          label="Delete unused clients after"
          description="For those that registered with no token and have had no user. 0 keeps them."
          {...form.field('unusedClientSeconds')}
        />
      </FormCard>
      <InitialAccessTokens />
    </>
  );
}
