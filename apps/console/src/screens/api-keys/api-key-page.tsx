import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { CopyText } from '../../display/copy.tsx';
import { StatusBadge } from '../../display/status-badge.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { ROLE_NAMES } from '../../session/viewer.ts';
import { EventsTab } from '../audit/events-tab.tsx';
import { ApiKeyFields, KeyStatus, RevokeKey } from './api-key.tsx';

const ApiKeyQuery = graphql(
  `
    query ApiKey($id: ID!) {
      apiKey(id: $id) {
        ...ApiKeyFields
      }
    }
  `,
  [ApiKeyFields],
);

export function ApiKeyPage({ id }: { id: string }): ReactNode {
  const query = useData(ApiKeyQuery, { id });
  return (
    <Loaded query={query} page>
      {({ apiKey }) =>
        apiKey ? (
          <>
            <PageHeader
              title={apiKey.name}
              crumbs={[{ label: 'API keys', href: '/api-keys' }]}
              description={<CopyText label="the ID" value={id} />}
              badges={
                <>
                  <StatusBadge tone="neutral">{ROLE_NAMES[apiKey.role]}</StatusBadge>
                  <KeyStatus apiKey={apiKey} />
                </>
              }
              actions={<RevokeKey apiKey={apiKey} />}
            />
            <PageTabs
              base={pathTo('api-keys', id)}
              tabs={[
                {
                  id: 'activity',
                  label: 'Activity',
                  content: <EventsTab filter={{ actorType: 'apiKey', actorId: id }} />,
                },
                {
                  id: 'events',
                  label: 'Events',
                  content: <EventsTab filter={{ types: ['apikey.*'], about: id }} />,
                },
              ]}
            />
          </>
        ) : (
          <NotFound what="API key" back="/api-keys" />
        )
      }
    </Loaded>
  );
}
