import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { Inheritable } from '../../fields/inheritable.tsx';
import { NumberField } from '../../fields/number-fields.tsx';
import { FormCard } from '../../forms/form-card.tsx';
import { useForm } from '../../forms/use-form.ts';
import type { Tenant } from './tenant.tsx';

const SetQuotas = graphql(`
  mutation SetTenantQuotas($input: SetTenantQuotasInput!) {
    setTenantQuotas(input: $input) {
      tenant {
        id
      }
    }
  }
`);

const QUOTAS = [
  ['maxUsers', 'Users'],
  ['maxClients', 'Clients'],
  ['maxApis', 'APIs'],
  ['maxApiKeys', 'API keys'],
  ['oauthRequestsPerSecond', 'OAuth requests a second'],
  ['apiRequestsPerSecond', 'GraphQL requests a second'],
] as const;

export function Quotas({ id, ownQuotas, defaultQuotas }: Tenant): ReactNode {
  const form = useForm({
    mutation: SetQuotas,
    saved: ownQuotas,
    variables: (changed) => ({ input: { id, ...changed } }),
    done: 'Quotas saved',
  });
  return (
    <FormCard
      title="Quotas"
      description="What is already over a quota stays. The two rates hold on each replica."
      form={form}
    >
      {QUOTAS.map(([name, label]) => (
        <Inheritable
          key={name}
          label={label}
          from="the server"
          inherited={defaultQuotas[name]}
          describe={(quota) => quota.toLocaleString('en')}
          {...form.field(name)}
        >
          {(field) => <NumberField {...field} />}
        </Inheritable>
      ))}
    </FormCard>
  );
}
