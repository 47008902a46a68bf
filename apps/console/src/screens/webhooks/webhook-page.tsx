import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { CopyText } from '../../display/copy.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { DeliveryTable } from '../deliveries/delivery-table.tsx';
import { SettingsTab } from './settings-tab.tsx';
import { TestSection } from './test-section.tsx';
import { Health, WebhookFields } from './webhook.tsx';

const WebhookQuery = graphql(
  `
    query Webhook($id: ID!) {
      webhook(id: $id) {
        ...WebhookFields
      }
    }
  `,
  [WebhookFields],
);

export function WebhookPage({ id }: { id: string }): ReactNode {
  const query = useData(WebhookQuery, { id }, { everyMs: 5000 });
  return (
    <Loaded query={query} page>
      {({ webhook }) =>
        webhook ? (
          <>
            <PageHeader
              title={webhook.description || 'Webhook'}
              crumbs={[{ label: 'Webhooks', href: '/webhooks' }]}
              description={<CopyText label="the URL" value={webhook.url} />}
              badges={<Health webhook={webhook} />}
            />
            <PageTabs
              base={pathTo('webhooks', id)}
              tabs={[
                {
                  id: 'deliveries',
                  label: 'Deliveries',
                  content: (
                    <>
                      <TestSection webhook={webhook} />
                      <DeliveryTable kind="webhook" id={id} />
                    </>
                  ),
                },
                { id: 'settings', label: 'Settings', content: <SettingsTab webhook={webhook} /> },
                {
                  id: 'events',
                  label: 'Events',
                  content: <EventsTab filter={{ types: ['webhook.*'], about: id }} />,
                },
              ]}
            />
          </>
        ) : (
          <NotFound what="webhook" back="/webhooks" />
        )
      }
    </Loaded>
  );
}
