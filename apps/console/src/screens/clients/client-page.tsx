import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { CopyText } from '../../display/copy.tsx';
import { StatusBadge } from '../../display/status-badge.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { QuickStart } from '../connect/quick-start.tsx';
import { DeliveryTable } from '../deliveries/delivery-table.tsx';
import { AccessTab } from './access-tab.tsx';
import { ClientQuery } from './client.ts';
import { CredentialsTab } from './credentials-tab.tsx';
import { GrantsTab } from './grants-tab.tsx';
import { PreviewTab } from './preview-tab.tsx';
import { SecurityTab } from './security-tab.tsx';
import { SettingsTab } from './settings-tab.tsx';
import { TokensTab } from './tokens-tab.tsx';

export function ClientPage({ id }: { id: string }): ReactNode {
  const query = useData(ClientQuery, { id });
  return (
    <Loaded query={query} page>
      {({ client, tenant }) =>
        client ? (
          <>
            <PageHeader
              title={client.name}
              crumbs={[{ label: 'Clients', href: '/clients' }]}
              description={<CopyText label="the ID" value={id} />}
              badges={
                <>
                  <StatusBadge tone="neutral">
                    {client.type === 'PUBLIC' ? 'Public' : 'Confidential'}
                  </StatusBadge>
                  {client.source === 'REGISTRATION' && (
                    <StatusBadge tone="info">Self-registered</StatusBadge>
                  )}
                  {client.disabled && <StatusBadge tone="danger">Disabled</StatusBadge>}
                </>
              }
            />
            <PageTabs
              base={pathTo('clients', id)}
              tabs={[
                {
                  id: 'settings',
                  label: 'Settings',
                  content: (
                    <SettingsTab client={client} scopes={tenant.scopes.map(({ name }) => name)} />
                  ),
                },
                {
                  id: 'quick-start',
                  label: 'Quick start',
                  content: <QuickStart client={client} />,
                },
                {
                  id: 'credentials',
                  label: 'Credentials',
                  content: <CredentialsTab client={client} policy={tenant.tokens} />,
                },
                { id: 'access', label: 'Access', content: <AccessTab client={client} /> },
                {
                  id: 'tokens',
                  label: 'Tokens',
                  content: <TokensTab client={client} policy={tenant.tokens} />,
                },
                { id: 'security', label: 'Security', content: <SecurityTab client={client} /> },
                { id: 'preview', label: 'Preview', content: <PreviewTab client={client} /> },
                { id: 'grants', label: 'Grants', content: <GrantsTab clientId={id} /> },
                client.backchannelLogoutUri !== null && {
                  id: 'logouts',
                  label: 'Logouts',
                  content: <DeliveryTable kind="logout" id={id} />,
                },
                { id: 'events', label: 'Events', content: <EventsTab filter={{ clientId: id }} /> },
              ]}
            />
          </>
        ) : (
          <NotFound what="client" back="/clients" />
        )
      }
    </Loaded>
  );
}
