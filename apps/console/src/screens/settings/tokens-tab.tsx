import type { ReactNode } from 'react';
import type { SchemaType } from '../../api/graphql.ts';
import { SelectField } from '../../fields/choice-fields.tsx';
import { ListField } from '../../fields/list-fields.tsx';
import { DurationField } from '../../fields/number-fields.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import type { Settings } from './settings.ts';
import { useTenantForm } from './tenant-form.ts';

const ALGORITHMS = (['ES256', 'RS256', 'PS256', 'EdDSA'] as const).map((value) => ({
  value,
  label: value,
}));
const NEEDS_KEY = 'The tenant needs a signing key for it.';

const inPolicy = (tokens: SchemaType<'TokenPolicyInput'>): SchemaType<'UpdateTenantInput'> => ({
  tokens,
});

function AccessTokens({ tokens }: Settings): ReactNode {
  const form = useTenantForm(
    pick(tokens, 'accessTokenSeconds', 'accessTokenFormat', 'accessTokenAlgorithm', 'audience'),
    inPolicy,
  );
  return (
    <FormCard
      title="Access tokens"
      description="Defaults for all clients. Tokens that are already issued keep their lifetimes."
      form={form}
    >
      <DurationField label="Lifetime" {...form.field('accessTokenSeconds')} />
      <SelectField
        label="Format"
        description="An API can check a JWT by itself. It has to introspect an opaque token."
        choices={[
          { value: 'JWT', label: 'JWT' },
          { value: 'OPAQUE', label: 'Opaque' },
        ]}
        {...form.field('accessTokenFormat')}
      />
      <SelectField
        label="Signing algorithm"
        description={NEEDS_KEY}
        choices={ALGORITHMS}
        {...form.field('accessTokenAlgorithm')}
      />
      <ListField
        label="Audience"
        description="For a request that names no API. With none, it is the issuer."
        placeholder="https://api.example.com"
        {...form.field('audience')}
      />
    </FormCard>
  );
}

function IdTokens({ tokens }: Settings): ReactNode {
  const form = useTenantForm(
    pick(tokens, 'idTokenSeconds', 'idTokenAlgorithm', 'codeSeconds'),
    inPolicy,
  );
  return (
    <FormCard
      title="ID tokens and codes"
      description="What a client gets when a user signs in."
      form={form}
    >
      <DurationField label="ID token lifetime" {...form.field('idTokenSeconds')} />
      <SelectField
        label="Signing algorithm"
        description={NEEDS_KEY}
        choices={ALGORITHMS}
        {...form.field('idTokenAlgorithm')}
      />
      <DurationField
        label="Authorization code lifetime"
        description="10 minutes at most."
        {...form.field('codeSeconds')}
      />
    </FormCard>
  );
}

function RefreshTokens({ tokens }: Settings): ReactNode {
  const form = useTenantForm(
    pick(tokens, 'refreshIdleSeconds', 'refreshAbsoluteSeconds', 'refreshGraceSeconds'),
    inPolicy,
  );
  return (
    <FormCard
      title="Refresh tokens"
      description="How long a user stays signed in to a client."
      form={form}
    >
      <DurationField
        label="Idle lifetime"
        description="How long one lasts unused."
        {...form.field('refreshIdleSeconds')}
      />
      <DurationField
        label="Absolute lifetime"
        description="How long a grant lasts, however often it is refreshed."
        {...form.field('refreshAbsoluteSeconds')}
      />
      <DurationField
        label="Grace period"
        description="How long a used one may be sent again. A minute at most."
        {...form.field('refreshGraceSeconds')}
      />
    </FormCard>
  );
}

export function TokensTab(tenant: Settings): ReactNode {
  return (
    <>
      <AccessTokens {...tenant} />
      <IdTokens {...tenant} />
      <RefreshTokens {...tenant} />
    </>
  );
}
