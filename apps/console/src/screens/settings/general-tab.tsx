import type { ReactNode } from 'react';
import { CopyText } from '../../display/copy.tsx';
import { Facts } from '../../display/facts.tsx';
import { RadioField } from '../../fields/choice-fields.tsx';
import { DurationField } from '../../fields/number-fields.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { Section } from '../../page/section.tsx';
import { DangerZone } from './danger-zone.tsx';
import { Quotas } from './quotas.tsx';
import type { Settings } from './settings.ts';
import { useTenantForm } from './tenant-form.ts';

const ENDPOINTS = {
  Issuer: '',
  Discovery: '/.well-known/openid-configuration',
  Authorization: '/authorize',
  Token: '/token',
  JWKS: '/jwks',
  UserInfo: '/userinfo',
  Introspection: '/introspect',
  Revocation: '/revoke',
  'Device authorization': '/device_authorization',
  'Pushed authorization': '/par',
  'End session': '/logout',
};

function Urls({ issuer }: Settings): ReactNode {
  const urls = Object.entries(ENDPOINTS).map(
    ([name, path]) =>
      [name, <CopyText key={name} label={`the ${name} URL`} value={issuer + path} />] as const,
  );
  return (
    <Section title="URLs" description="Most libraries need only the issuer, and discover the rest.">
      <Facts of={Object.fromEntries(urls)} />
    </Section>
  );
}

function Lifetimes(tenant: Settings): ReactNode {
  const form = useTenantForm(
    pick(tenant, 'sessionSeconds', 'deviceCodeSeconds'),
    (changed) => changed,
  );
  return (
    <FormCard title="Sessions and devices" form={form}>
      <DurationField
        label="Session lifetime"
        description="How long a user stays signed in on the pages."
        {...form.field('sessionSeconds')}
      />
      <DurationField
        label="Device code lifetime"
        description="How long a user has to type the code that a device shows."
        {...form.field('deviceCodeSeconds')}
      />
    </FormCard>
  );
}

function AddressLogging(tenant: Settings): ReactNode {
  const form = useTenantForm(pick(tenant, 'addressLogging'), (changed) => changed);
  return (
    <FormCard
      title="IP addresses"
      description="Events that are already written do not change."
      form={form}
    >
      <RadioField
        label="What events keep of a caller's IP address"
        choices={[
          { value: 'FULL', label: 'All of it' },
          {
            value: 'TRUNCATED',
            label: 'Its network',
            description: 'The /24, or the /48 for IPv6.',
          },
          { value: 'OFF', label: 'Nothing' },
        ]}
        {...form.field('addressLogging')}
      />
    </FormCard>
  );
}

export function GeneralTab(tenant: Settings): ReactNode {
  return (
    <>
      <Urls {...tenant} />
      <Quotas />
      <Lifetimes {...tenant} />
      <AddressLogging {...tenant} />
      <DangerZone />
    </>
  );
}
