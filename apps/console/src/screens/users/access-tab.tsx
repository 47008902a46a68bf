import type { ReactNode } from 'react';
import { ConsoleRole } from './console-role.tsx';
import { EffectivePermissions } from './effective-permissions.tsx';
import { UserGroups } from './user-groups.tsx';
import { UserRoles } from './user-roles.tsx';
import type { UserProps } from './user.ts';

export function AccessTab({ user }: UserProps): ReactNode {
  return (
    <>
      <UserGroups user={user} />
      <UserRoles user={user} />
      <EffectivePermissions userId={user.id} />
      <ConsoleRole user={user} />
    </>
  );
}
