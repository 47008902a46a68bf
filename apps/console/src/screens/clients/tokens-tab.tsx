import type { ReactNode } from 'react';
import type { SchemaType } from '../../api/graphql.ts';
import { formatDuration } from '../../display/durations.ts';
import { SelectField, SwitchField } from '../../fields/choice-fields.tsx';
import type { FieldProps } from '../../fields/field.ts';
import { Inheritable } from '../../fields/inheritable.tsx';
import { ListField, TagsField } from '../../fields/list-fields.tsx';
import { DurationField } from '../../fields/number-fields.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useClientForm, type Client, type TokenPolicy } from './client.ts';

type Algorithm = SchemaType<'SigningAlgorithm'>;
type Inherited<Value> = FieldProps<Value | null> & { inherited: Value };

interface Props {
  client: Client;
  policy: TokenPolicy;
}

const ALGORITHMS: Algorithm[] = ['ES256', 'RS256', 'PS256', 'EdDSA', 'HS256'];

function Lifetime(props: Inherited<number>): ReactNode {
  return (
    <Inheritable {...props} describe={formatDuration}>
      {(field) => <DurationField {...field} />}
    </Inheritable>
  );
}

function Signature({
  client,
  ...props
}: Omit<Inherited<Algorithm>, 'label'> & { client: Client }): ReactNode {
  const choices = ALGORITHMS.filter(
    (name) => name !== 'HS256' || client.type === 'CONFIDENTIAL',
  ).map((value) => ({ value, label: value }));
  return (
    <Inheritable label="Signing algorithm" {...props}>
      {(field) => <SelectField choices={choices} {...field} />}
    </Inheritable>
  );
}

function AccessTokens({ client, policy }: Props): ReactNode {
  const form = useClientForm(
    client,
    pick(
      client,
      'accessTokenSeconds',
      'accessTokenFormat',
      'accessTokenAlgorithm',
      'accessTokenType',
      'audience',
      'accessTokenClaims',
    ),
  );
  const format = form.field('accessTokenFormat');
  return (
    <FormCard
      title="Access tokens"
      description="An API's own lifetime and format come before these."
      form={form}
    >
      <Lifetime
        label="Lifetime"
        inherited={policy.accessTokenSeconds}
        {...form.field('accessTokenSeconds')}
      />
      <Inheritable
        label="Format"
        inherited={policy.accessTokenFormat}
        describe={(value) => `the tenant's (${value === 'JWT' ? 'JWT' : 'opaque'})`}
        {...format}
        value={format.value === 'TENANT_DEFAULT' ? null : format.value}
        onChange={(value) => format.onChange(value ?? 'TENANT_DEFAULT')}
      >
        {(field) => (
          <SelectField
            choices={[
              { value: 'JWT', label: 'JWT' },
              { value: 'OPAQUE', label: 'Opaque' },
            ]}
            {...field}
          />
        )}
      </Inheritable>
      <Signature
        client={client}
        inherited={policy.accessTokenAlgorithm}
        {...form.field('accessTokenAlgorithm')}
      />
      <SelectField
        label="Type header"
        description="Choose JWT only for an API that accepts no other."
        choices={[
          { value: 'AT_JWT', label: 'at+jwt' },
          { value: 'JWT', label: 'JWT' },
        ]}
        {...form.field('accessTokenType')}
      />
      <Inheritable
        label="Audience"
        description="For a request that names no API. With none, it is the issuer."
        inherited={policy.audience}
        describe={(audience) => audience.join(', ') || 'the issuer'}
        {...form.field('audience')}
      >
        {(field) => <ListField placeholder="https://api.example.com" {...field} />}
      </Inheritable>
      <TagsField
        label="User claims"
        description="The user's claims to include, by name."
        placeholder="Add a claim"
        suggestions={['email', 'name', 'groups', 'roles']}
        {...form.field('accessTokenClaims')}
      />
    </FormCard>
  );
}

function IdTokens({ client, policy }: Props): ReactNode {
  const form = useClientForm(
    client,
    pick(client, 'idTokenSeconds', 'idTokenAlgorithm', 'idTokenClaims', 'codeSeconds'),
  );
  return (
    <FormCard
      title="ID tokens and codes"
      description="What the client gets when a user signs in."
      form={form}
    >
      <Lifetime
        label="ID token lifetime"
        inherited={policy.idTokenSeconds}
        {...form.field('idTokenSeconds')}
      />
      <Signature
        client={client}
        inherited={policy.idTokenAlgorithm}
        {...form.field('idTokenAlgorithm')}
      />
      <SwitchField
        label="Include the user's claims"
        description="Otherwise the client gets them from UserInfo."
        {...form.field('idTokenClaims')}
      />
      <Lifetime
        label="Authorization code lifetime"
        inherited={policy.codeSeconds}
        {...form.field('codeSeconds')}
      />
    </FormCard>
  );
}

function RefreshTokens({ client, policy }: Props): ReactNode {
  const form = useClientForm(
    client,
    pick(
      client,
      'refreshIdleSeconds',
      'refreshAbsoluteSeconds',
      'refreshGraceSeconds',
      'rotateRefreshTokens',
    ),
  );
  return (
    <FormCard
      title="Refresh tokens"
      description="How long a user stays signed in to the client."
      form={form}
    >
      <Lifetime
        label="Idle lifetime"
        description="How long one lasts unused."
        inherited={policy.refreshIdleSeconds}
        {...form.field('refreshIdleSeconds')}
      />
      <Lifetime
        label="Absolute lifetime"
        description="How long a grant lasts, however often it is refreshed."
        inherited={policy.refreshAbsoluteSeconds}
        {...form.field('refreshAbsoluteSeconds')}
      />
      <SwitchField
        label="Rotate at each use"
        description="A second use of the same token is taken for theft, and revokes the grant."
        {...form.field('rotateRefreshTokens')}
      />
      <Lifetime
        label="Grace period"
        description="How long a used one may be sent again."
        inherited={policy.refreshGraceSeconds}
        {...form.field('refreshGraceSeconds')}
      />
    </FormCard>
  );
}

export function TokensTab(props: Props): ReactNode {
  return (
    <>
      <AccessTokens {...props} />
      <IdTokens {...props} />
      <RefreshTokens {...props} />
    </>
  );
}
