import { ColorInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { SwitchField } from '../../../fields/choice-fields.tsx';
import { emptyAsNull } from '../../../fields/field.ts';
import { TextField } from '../../../fields/text-field.tsx';
import { FormCard } from '../../../forms/form-card.tsx';
import { useTenantForm } from '../../settings/tenant-form.ts';
import type { SignInSettings } from '../sign-in.ts';
import classes from './branding.module.css';
import { Preview } from './preview.tsx';

export function BrandingTab({ tenant, mail }: SignInSettings): ReactNode {
  const form = useTenantForm(
    { name: tenant.name, ...tenant.branding },
    ({ name, ...branding }) => ({
      name,
      ...(Object.keys(branding).length > 0 && { branding }),
    }),
  );
  const offers = {
    reset: mail.available && tenant.signIn.passwordReset,
    signUp: mail.available && tenant.signIn.signUp,
    passkey: tenant.passkeySupport.available,
  };
  return (
    <div className={classes.columns}>
      <FormCard
        title="Branding"
        description="For every page and message that users see."
        wide
        form={form}
      >
        <TextField label="Name" required {...form.field('name')} />
        <ColorInput
          label="Colour"
          description="Text in this colour is darkened or lightened until it can be read."
          placeholder="The default"
          withEyeDropper={false}
          fixOnBlur={false}
          {...emptyAsNull(form.field('color'))}
        />
        <TextField
          label="Logo URL"
          placeholder="https://example.com/logo.svg"
          code
          {...emptyAsNull(form.field('logoUrl'))}
        />
        <SwitchField
          label="Show the logo alone"
          description="For a logo that spells the name. It needs a logo URL."
          {...form.field('logoOnly')}
        />
        <TextField
          label="Help URL"
          description="A page, or a mailto: URL."
          code
          {...emptyAsNull(form.field('supportUrl'))}
        />
        <TextField label="Terms URL" code {...emptyAsNull(form.field('termsUrl'))} />
        <TextField label="Privacy URL" code {...emptyAsNull(form.field('privacyUrl'))} />
      </FormCard>
      <Preview brand={form.values} offers={offers} issuer={tenant.issuer} />
    </div>
  );
}
