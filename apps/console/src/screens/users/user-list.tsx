import { Button } from '@mantine/core';
import { Plus, Upload, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { PageHeader } from '../../page/page-header.tsx';
import { useViewer } from '../../session/viewer.ts';
import { CreateUser } from './create-user.tsx';
import { UserTable } from './user-table.tsx';

export function UserList(): ReactNode {
  const { canChange } = useViewer();
  return (
    <>
      <PageHeader
        title="Users"
        description="The people who can sign in to this tenant's clients."
        actions={
          canChange && (
            <>
              <Button
                component={Link}
                href="/import"
                variant="default"
                leftSection={<Upload size={16} />}
              >
                Import
              </Button>
              <DialogButton label="Create user" look="primary" icon={Plus}>
                <CreateUser />
              </DialogButton>
            </>
          )
        }
      />
      <UserTable
        label="Users"
        empty={{
          icon: Users,
          title: 'No users yet',
          description: 'Create one, send an invitation, import a file, or let people sign up.',
          action: (
            <DialogButton label="Create the first one">
              <CreateUser />
            </DialogButton>
          ),
        }}
      />
    </>
  );
}
