import type { Transaction } from '@grantlog/database';
import type { EventData } from '@grantlog/events';
import type { Role } from '@grantlog/tenancy';
import type { Emit } from '../commit.ts';
import type { Redo } from './redo.ts';

const ADMIN = 'tenant_id = $1 AND user_id = $2';
const WEAKEST_FIRST: Role[] = ['audit_only', 'read_only', 'admin'];

export function removeAdminAgain({ userId }: EventData<'grantlog.admin.removed.v1'>): Redo {
  const note = `user ${userId}: lost their role in the console again`;
  return { note, sql: `DELETE FROM console_admins WHERE ${ADMIN}`, values: [userId] };
}

/** The weakest role that a user was given stays, so the order of events is free. */
export function demoteAdminAgain({ userId, role }: EventData<'grantlog.admin.assigned.v1'>): Redo {
  return {
    note: `user ${userId}: their role in the console was lowered to ${role} again`,
    sql: `UPDATE console_admins SET role = $3 WHERE ${ADMIN}
      AND array_position($4::text[], role) > array_position($4::text[], $3)`,
    values: [userId, role, WEAKEST_FIRST],
  };
}

/** For a change that no one can know, which may have been a removal. Gives the users' ids. */
export async function removeAllAdmins(
  tx: Transaction,
  emit: Emit,
  { tenantId, configVersion }: { tenantId: string; configVersion: number },
): Promise<string[]> {
  const admins = await tx.consoleAdmin.findMany({ where: { tenantId } });
  await tx.consoleAdmin.deleteMany({ where: { tenantId } });
  for (const { userId, role } of admins) {
    emit({ type: 'grantlog.admin.removed.v1', data: { userId, role, configVersion } });
  }
  return admins.map(({ userId }) => userId);
}
