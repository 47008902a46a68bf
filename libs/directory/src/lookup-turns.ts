import { createTurns } from '@grantlog/runtime';

const SLOTS_EACH = 3;
// The pool's own limits, so that an outage is reported as soon as it would be there.
const MAX_WAITING = 1000;
const MAX_WAIT_MS = 3000;

type Lookup<Found> = (tenantId: string, id: string) => Promise<Found>;

/**
 * Gives one tenant's look-ups only a few connections. Anyone can make up a client_id, and one
 * change to a role sends every user of a tenant back to Postgres.
 */
export function inTurns<Found>(things: string, lookUp: Lookup<Found>): Lookup<Found> {
  const inTurn = createTurns({
    what: `look-ups of ${things}`,
    slots: Infinity,
    slotsEach: SLOTS_EACH,
    maxWaiting: MAX_WAITING,
  });
  return (tenantId, id) => {
    const deadline = performance.now() + MAX_WAIT_MS;
    const abandoned = (): boolean => performance.now() > deadline;
    return inTurn(tenantId, () => lookUp(tenantId, id), { abandoned });
  };
}
