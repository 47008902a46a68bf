import { advisoryKey, type Row, type Transaction } from '@grantlog/database';
import { InputError } from '@grantlog/input';

/**
 * Comes before a user is disabled or erased, or loses the admin role. The caller holds the user's
 * lock, which keeps their own role still. The lock taken here makes two admins leave one at a time.
 */
export async function refuseLastAdmin(
  tx: Transaction,
  { tenantId, id, disabled }: Pick<Row.User, 'tenantId' | 'id' | 'disabled'>,
): Promise<void> {
  const admins = { tenantId, role: 'admin' };
  if (disabled || (await tx.consoleAdmin.count({ where: { ...admins, userId: id } })) === 0) return;
  await tx.$executeRawUnsafe(
    `SELECT pg_advisory_xact_lock(${advisoryKey('admins')}, hashtext($1))`,
    tenantId,
  );
  const others = { ...admins, userId: { not: id }, user: { disabled: false } };
  if (await tx.consoleAdmin.findFirst({ where: others })) return;
  const problem = "names the tenant's last admin. Give another user the admin role first";
  throw new InputError('id', problem, 'CONFLICT');
}
