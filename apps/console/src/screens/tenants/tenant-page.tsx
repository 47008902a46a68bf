import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { CopyText } from '../../display/copy.tsx';
import { Facts } from '../../display/facts.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { PageHeader } from '../../page/page-header.tsx';
import { Section } from '../../page/section.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { Quotas } from './quotas.tsx';
import { TenantActions } from './tenant-actions.tsx';
import { TenantQuery, TenantStatus } from './tenant.tsx';

export function TenantPage({ id }: { id: string }): ReactNode {
  const query = useData(TenantQuery, { id });
  return (
    <Loaded query={query} page>
      {({ tenantById: tenant }) =>
        tenant ? (
          <>
            <PageHeader
              title={tenant.name}
              crumbs={[{ label: 'Tenants', href: '/tenants' }]}
              badges={<TenantStatus {...tenant} />}
            />
            <Stack>
              <Section title="Details" description="Only the tenant can read its own audit trail.">
                <Facts
                  of={{
                    'Issuer URL': <CopyText label="the issuer URL" value={tenant.issuer} />,
                    ID: <CopyText label="the tenant's ID" value={id} />,
                    Slug: tenant.slug,
                    Users: tenant.userCount.toLocaleString('en'),
                    Created: <RelativeTime time={tenant.createdAt} />,
                  }}
                />
              </Section>
              <Quotas {...tenant} />
              <TenantActions {...tenant} />
            </Stack>
          </>
        ) : (
          <NotFound what="tenant" back="/tenants" />
        )
      }
    </Loaded>
  );
}
