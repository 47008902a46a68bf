import { UnavailableError } from '@grantlog/runtime';

const MAX_WAITING = 256;

export type InTurn = <T>(key: string, work: () => Promise<T>) => Promise<T>;

/** Runs work with one key one piece at a time, in this process, and refuses a long queue. */
export function createTurns(): InTurn {
  const queues = new Map<string, { last: Promise<unknown>; waiting: number }>();
  return (key, work) => {
    const queue = queues.get(key) ?? { last: Promise.resolve(), waiting: 0 };
    if (queue.waiting >= MAX_WAITING) {
      return Promise.reject(new UnavailableError('Too many changes are waiting for their turn'));
    }
    queues.set(key, queue);
    queue.waiting += 1;
    const result = queue.last.then(work).finally(() => {
      queue.waiting -= 1;
      if (queue.waiting === 0) queues.delete(key);
    });
    queue.last = result.catch(() => undefined);
    return result;
  };
}
