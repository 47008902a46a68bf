import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { CopyText } from '../../display/copy.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { ApiQuery } from './api.ts';
import { SettingsTab } from './settings-tab.tsx';
import { UsageTab } from './usage-tab.tsx';

export function ApiPage({ resource }: { resource: string }): ReactNode {
  const query = useData(ApiQuery, { resource });
  return (
    <Loaded query={query} page>
      {({ api, tenant }) =>
        api ? (
          <>
            <PageHeader
              title={api.name}
              crumbs={[{ label: 'APIs', href: '/apis' }]}
              description={<CopyText label="the resource" value={resource} />}
            />
            <PageTabs
              base={pathTo('apis', resource)}
              tabs={[
                {
                  id: 'settings',
                  label: 'Settings',
                  content: (
                    <SettingsTab api={api} usualSeconds={tenant.tokens.accessTokenSeconds} />
                  ),
                },
                { id: 'usage', label: 'Usage', content: <UsageTab api={api} /> },
                {
                  id: 'events',
                  label: 'Events',
                  content: <EventsTab filter={{ types: ['api.*'], about: resource }} />,
                },
              ]}
            />
          </>
        ) : (
          <NotFound what="API" back="/apis" />
        )
      }
    </Loaded>
  );
}
