import type { Change } from '../tenants/change.ts';

/**
 * Outdates every copy of a user that a replica holds, with one write however many users there
 * are. The change must emit an event with its `configVersion`.
 */
export async function raiseAccessVersion({ tx, tenantId, configVersion }: Change): Promise<void> {
  await tx.tenant.updateMany({ where: { id: tenantId }, data: { accessVersion: configVersion } });
}
