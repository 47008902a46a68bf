import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { CopyText } from '../../display/copy.tsx';
import { StatusBadge } from '../../display/status-badge.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { GrantsTab } from '../clients/grants-tab.tsx';
import { AccessTab } from './access-tab.tsx';
import { ConsentsTab } from './consents-tab.tsx';
import { MailTab } from './mail-tab.tsx';
import { ProfileTab } from './profile-tab.tsx';
import { SecurityTab } from './security-tab.tsx';
import { SessionsTab } from './sessions-tab.tsx';
import { UserStatus } from './user-table.tsx';
import { titleOf, UserQuery } from './user.ts';

export function UserPage({ id }: { id: string }): ReactNode {
  const query = useData(UserQuery, { id });
  return (
    <Loaded query={query} page>
      {({ user }) =>
        user ? (
          <>
            <PageHeader
              title={titleOf(user)}
              crumbs={[{ label: 'Users', href: '/users' }]}
              description={<CopyText label="the user ID" value={user.id} />}
              badges={
                <>
                  <UserStatus user={user} />
                  {(user.throttledUntil ?? user.codesThrottledUntil) && (
                    <StatusBadge tone="warning">Throttled</StatusBadge>
                  )}
                  {user.adminRole && <StatusBadge tone="info">Console access</StatusBadge>}
                </>
              }
            />
            <PageTabs
              base={pathTo('users', id)}
              tabs={[
                { id: 'profile', label: 'Profile', content: <ProfileTab user={user} /> },
                { id: 'security', label: 'Security', content: <SecurityTab user={user} /> },
                { id: 'access', label: 'Access', content: <AccessTab user={user} /> },
                { id: 'sessions', label: 'Sessions', content: <SessionsTab user={user} /> },
                { id: 'consents', label: 'Consents', content: <ConsentsTab userId={id} /> },
                { id: 'grants', label: 'Grants', content: <GrantsTab userId={id} /> },
                { id: 'mail', label: 'Mail', content: <MailTab userId={id} /> },
                { id: 'events', label: 'Events', content: <EventsTab filter={{ userId: id }} /> },
              ]}
            />
          </>
        ) : (
          <NotFound what="user" back="/users" />
        )
      }
    </Loaded>
  );
}
