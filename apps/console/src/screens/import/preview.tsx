import type { UserRow } from '@grantlog/user-files';
import type { ReactNode } from 'react';
import { Tags } from '../../display/status-badge.tsx';
import { NameCell, Table } from '../../lists/table.tsx';
import { UserStatus } from '../users/user-table.tsx';

export function Preview({ rows }: { rows: { place: string; user: UserRow }[] }): ReactNode {
  return (
    <Table
      label="First rows"
      rows={rows}
      keyOf={({ place }) => place}
      columns={[
        {
          title: 'User',
          cell: ({ user }) => <NameCell name={user.email ?? user.username} detail={user.name} />,
        },
        {
          title: 'Status',
          width: 120,
          cell: ({ user: { email = '', emailVerified = false, disabled = false } }) => (
            <UserStatus user={{ email, emailVerified, disabled }} />
          ),
        },
        {
          title: 'Password',
          width: 110,
          cell: ({ user }) => (user.passwordHash ? 'Hash' : user.password ? 'Plain text' : 'None'),
        },
        {
          title: 'Groups',
          optional: true,
          cell: ({ user }) => <Tags values={user.groups ?? []} />,
        },
        { title: 'Roles', optional: true, cell: ({ user }) => <Tags values={user.roles ?? []} /> },
      ]}
    />
  );
}
