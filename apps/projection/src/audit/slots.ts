import type { Lane } from '@grantlog/audit';

const PER_LANE = 8;
const PER_TENANT = 64;
const PER_REPLICA = 400;

const nameOf = ({ tenantId, kind, recipientId }: Lane): string =>
  `${tenantId}/${kind}/${recipientId}`;

/**
 * How many more requests each lane may start. Half of a tenant's and of the replica's slots are
 * kept for lanes with nothing under way, so that slow endpoints cannot take them all. The replica's
 * last quarter is for tenants with nothing under way, however many endpoints the others have.
 */
export function shareSlots(
  due: readonly Lane[],
  underWay: readonly Lane[],
): (Lane & { slots: number })[] {
  const counts = new Map<string, number>();
  const countOf = (name: string): number => counts.get(name) ?? 0;
  let total = 0;

  function take(lane: Lane): void {
    for (const name of [nameOf(lane), lane.tenantId]) counts.set(name, countOf(name) + 1);
    total += 1;
  }

  function hasRoom(lane: Lane): boolean {
    const own = countOf(nameOf(lane));
    const share = own === 0 ? 1 : 0.5;
    const ofTenant = countOf(lane.tenantId);
    const ofReplica = ofTenant === 0 ? 1 : Math.min(share, 0.75);
    return own < PER_LANE && ofTenant < PER_TENANT * share && total < PER_REPLICA * ofReplica;
  }

  underWay.forEach(take);
  return due.flatMap((lane) => {
    let slots = 0;
    for (; hasRoom(lane); slots += 1) take(lane);
    return slots > 0 ? { ...lane, slots } : [];
  });
}
