import { storedUserId } from '@grantlog/accounts';
import { tenantOf, type Context } from './context.ts';

/** The stored id for an argument that names a user, which may be their sub or their stored id. */
export function userIdOf(context: Context, subOrId: string): string {
  return storedUserId(tenantOf(context), subOrId);
}

export function optionalUserIdOf(
  context: Context,
  subOrId: string | null | undefined,
): string | undefined {
  return typeof subOrId === 'string' ? userIdOf(context, subOrId) : undefined;
}
