import { createTurns as createQueue, type InTurn } from '@grantlog/runtime';

/** Runs work with one key one piece at a time, in this process, and holds at most 256 for it. */
export function createTurns(): InTurn {
  return createQueue({ what: 'changes', slots: Infinity, slotsEach: 1, maxWaiting: 255 });
}
