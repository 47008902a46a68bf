import { createTurns } from '@grantlog/runtime';
import type { Context } from '../context.ts';
import type { IssuerDirectory } from '../issuer-directory.ts';
import { loadClient } from './record.ts';

const SLOTS_EACH = 3;
// The pool's own limits, so that an outage is reported as soon as it would be there.
const MAX_WAITING = 1000;
const MAX_WAIT_MS = 3000;

/** Anyone can make up a client_id, so one tenant's look-ups get only a few connections. */
export function clientLoader(context: Context): IssuerDirectory['loadClient'] {
  const inTurn = createTurns({
    what: 'look-ups of clients',
    slots: Infinity,
    slotsEach: SLOTS_EACH,
    maxWaiting: MAX_WAITING,
  });
  return (tenantId, clientId) => {
    const deadline = performance.now() + MAX_WAIT_MS;
    const abandoned = (): boolean => performance.now() > deadline;
    return inTurn(tenantId, () => loadClient(context, tenantId, clientId), { abandoned });
  };
}
