import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { CopyText } from '../../display/copy.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { GroupQuery } from './group.ts';
import { MembersTab } from './members-tab.tsx';
import { SettingsTab } from './settings-tab.tsx';

export function GroupPage({ id }: { id: string }): ReactNode {
  const query = useData(GroupQuery, { id });
  return (
    <Loaded query={query} page>
      {({ group }) =>
        group ? (
          <>
            <PageHeader
              title={group.name}
              crumbs={[{ label: 'Groups', href: '/groups' }]}
              description={<CopyText label="the group ID" value={id} />}
            />
            <PageTabs
              base={pathTo('groups', id)}
              tabs={[
                { id: 'members', label: 'Members', content: <MembersTab group={group} /> },
                { id: 'settings', label: 'Settings', content: <SettingsTab group={group} /> },
                {
                  id: 'events',
                  label: 'Events',
                  content: <EventsTab filter={{ types: ['group.*', 'membership.*'], about: id }} />,
                },
              ]}
            />
          </>
        ) : (
          <NotFound what="group" back="/groups" />
        )
      }
    </Loaded>
  );
}
