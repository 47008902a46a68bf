export interface SlotLimits<Lane> {
  /** Tells a tenant's lanes apart. */
  nameOf(lane: Lane): string;
  perLane: number;
  perTenant: number;
  perReplica: number;
}

/**
 * How many more requests each lane may start. Half of a tenant's and of the replica's slots are
 * kept for lanes with nothing under way, so that slow endpoints cannot take them all. The replica's
 * last quarter is for tenants with nothing under way, however many endpoints the others have.
 */
export function shareSlots<Lane extends { tenantId: string }>(
  due: readonly Lane[],
  underWay: readonly Lane[],
  { perLane, perTenant, perReplica, ...limits }: SlotLimits<Lane>,
): (Lane & { slots: number })[] {
  const nameOf = (lane: Lane): string => `${lane.tenantId}/${limits.nameOf(lane)}`;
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
    return own < perLane && ofTenant < perTenant * share && total < perReplica * ofReplica;
  }

  underWay.forEach(take);
  return due.flatMap((lane) => {
    let slots = 0;
    for (; hasRoom(lane); slots += 1) take(lane);
    return slots > 0 ? { ...lane, slots } : [];
  });
}
