import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { nameOf } from '../../api/names.ts';
import { useData } from '../../api/use-data.ts';
import { StatusBadge } from '../../display/status-badge.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { ROLE_NAMES } from '../../session/viewer.ts';
import { EventsTab } from '../audit/events-tab.tsx';
import { AdminActions } from './actions.tsx';

const AdminQuery = graphql(`
  query Admin($id: ID!) {
    user(id: $id) {
      id
      storedId
      name
      email
      username
      adminRole
    }
  }
`);

export function AdminPage({ id }: { id: string }): ReactNode {
  const query = useData(AdminQuery, { id });
  return (
    <Loaded query={query} page>
      {({ user }) => {
        if (!user) return <NotFound what="admin" back="/admins" />;
        const name = nameOf(user) ?? id;
        return (
          <>
            <PageHeader
              title={name}
              crumbs={[{ label: 'Admins', href: '/admins' }]}
              description={
                <Anchor component={Link} href={pathTo('users', id)}>
                  Open their account
                </Anchor>
              }
              badges={
                <StatusBadge tone="neutral">
                  {user.adminRole ? ROLE_NAMES[user.adminRole] : 'Not an admin'}
                </StatusBadge>
              }
              actions={
                user.adminRole && <AdminActions user={user} name={name} role={user.adminRole} />
              }
            />
            <PageTabs
              base={pathTo('admins', id)}
              tabs={[
                {
                  id: 'activity',
                  label: 'Activity',
                  content: <EventsTab filter={{ actorType: 'user', actorId: user.storedId }} />,
                },
                {
                  id: 'events',
                  label: 'Events',
                  content: <EventsTab filter={{ types: ['admin.*', 'console.*'], userId: id }} />,
                },
              ]}
            />
          </>
        );
      }}
    </Loaded>
  );
}
