import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { CopyText } from '../../display/copy.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { GroupTable } from '../groups/group-table.tsx';
import { HoldersTab } from './holders-tab.tsx';
import { RoleQuery } from './role.ts';
import { SettingsTab } from './settings-tab.tsx';

const NO_GROUPS = {
  title: 'No group has this role',
  description: "Give it to a group in that group's settings.",
};

export function RolePage({ id }: { id: string }): ReactNode {
  const query = useData(RoleQuery, { id });
  return (
    <Loaded query={query} page>
      {({ role }) =>
        role ? (
          <>
            <PageHeader
              title={role.name}
              crumbs={[{ label: 'Roles', href: '/roles' }]}
              description={<CopyText label="the role ID" value={id} />}
            />
            <PageTabs
              base={pathTo('roles', id)}
              tabs={[
                { id: 'settings', label: 'Settings', content: <SettingsTab role={role} /> },
                { id: 'users', label: 'Users', content: <HoldersTab role={role} /> },
                {
                  id: 'groups',
                  label: 'Groups',
                  content: <GroupTable roleId={id} empty={NO_GROUPS} />,
                },
                {
                  id: 'events',
                  label: 'Events',
                  content: <EventsTab filter={{ types: ['role.*', 'group.*'], about: id }} />,
                },
              ]}
            />
          </>
        ) : (
          <NotFound what="role" back="/roles" />
        )
      }
    </Loaded>
  );
}
