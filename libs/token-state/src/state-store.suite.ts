import { randomUUID } from 'node:crypto';
import { waitFor } from '@grantlog/local-stores';
import { UnavailableError } from '@grantlog/runtime';
import { beforeEach, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import type { StateStore, Write } from './state-store.ts';

const HOUR_MS = 3_600_000;
export const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

export function put(key: string, value = 'yes', expiresAt = inSeconds(3600)): Write {
  return { op: 'put', key, value, expiresAt };
}
function raise(key: string, rank: number, value = '', expiresAt = inSeconds(3600)): Write {
  return { op: 'raise', key, rank, value, expiresAt };
}
function add(key: string, member: string, expiresAt = inSeconds(3600)): Write {
  return { op: 'add', key, member, expiresAt };
}

/** Does what the projection does once it has caught up, and gives the generation. */
export function makeReady(store: StateStore): Promise<string> {
  return waitFor('token state to be ready', async () => {
    await store.checkpoints.begin(randomUUID(), {});
    const { generation = '' } = await store.checkpoints.progress();
    await store.checkpoints.markReady(generation);
    await store.check();
    return generation;
  });
}

export function stateStoreContract(storeOf: () => StateStore) {
  let store: StateStore;
  let tenantId: string;
  let generation: string;
  const read = async (...keys: string[]) => (await store.read(tenantId, keys)).values;
  const members = async (key: string) => (await store.members(tenantId, key)).toSorted();
  const claimOf = (owner: string) => ({ tenantId, key: 'k', owner });

  beforeEach(async () => {
    store = storeOf();
    tenantId = randomUUID();
    generation = await makeReady(store);
  });

  describe('facts', () => {
    test('are read back in the order asked, whatever their text', async () => {
      const odd = 'ä\0\r\n"\u{1f511}';
      await store.apply(tenantId, [put('a', ''), put(odd, odd), raise('r', 7, 'x:y')]);
      expect(await read('r', 'none', odd, 'a')).toEqual(['7:x:y', undefined, odd, '']);
      expect(await read()).toEqual([]);
    });

    test('of one tenant do not show in another', async () => {
      await store.apply(randomUUID(), [put('a'), add('s', 'm')]);
      expect([await read('a'), await members('s')]).toEqual([[undefined], []]);
    });

    test('keep the highest rank, compared as a number', async () => {
      await store.apply(tenantId, [raise('r', 9), raise('r', 10), raise('r', 2)]);
      expect(await read('r')).toEqual(['10:']);
    });

    test('come out the same in any order and any number of times', async () => {
      const word = fc.constantFrom('a', 'b', 'c');
      const write = fc.oneof(
        word.map((key) => put(key, key)),
        fc.tuple(fc.nat(11), word).map(([rank, value]) => raise('r', rank, value)),
        word.map((member) => add('s', member)),
      );
      const orders = fc.array(write, { minLength: 1 }).chain((writes) => {
        const twice = [...writes, ...writes];
        return fc.tuple(
          fc.constant(writes),
          fc.shuffledSubarray(twice, { minLength: twice.length }),
        );
      });
      async function outcome(writes: Write[]) {
        tenantId = randomUUID();
        await store.apply(tenantId, writes);
        return [await read('a', 'b', 'c', 'r'), await members('s')];
      }
      await fc.assert(
        fc.asyncProperty(orders, async ([one, other]) => {
          expect(await outcome(other)).toEqual(await outcome(one));
        }),
        { seed: 2, numRuns: 40 },
      );
    });

    test('expire, each at the latest time it was given', async () => {
      const [past, soon] = [inSeconds(-1), inSeconds(2)];
      await store.apply(tenantId, [
        ...[put('past', 'x', past), put('soon', 'x', soon), add('s', 'past', past)],
        ...[raise('up', 1, '', soon), raise('up', 1), raise('down', 1), raise('down', 2, '', soon)],
        ...[add('s', 'up', soon), add('s', 'up'), add('s', 'down'), add('s', 'down', soon)],
        add('s', 'soon', soon),
      ]);
      expect(await read('past')).toEqual([undefined]);
      await waitFor('the key to expire', async () => (await read('soon'))[0] === undefined);
      expect([await read('up', 'down'), await members('s')]).toEqual([
        ['1:', '2:'],
        ['down', 'up'],
      ]);
    });

    test('reach the right caller when thousands of calls run at once', async () => {
      const keys = Array.from({ length: 2500 }, (_, index) => String(index));
      await Promise.all(keys.map((key) => store.apply(tenantId, [put(key, key)])));
      const readings = await Promise.all(keys.map((key) => read('none', key)));
      expect(readings).toEqual(keys.map((key) => [undefined, key]));
    });
  });

  describe('a claim', () => {
    test('goes to one of many, and the next owner sees what the last one wrote', async () => {
      const owners = Array.from({ length: 50 }, (_, index) => `owner-${index}`);
      const tries = await Promise.all(owners.map((one) => store.claim(claimOf(one), HOUR_MS, 's')));
      const winners = owners.filter((_, index) => tries[index]?.won);
      expect(winners).toHaveLength(1);
      expect(await store.settle(claimOf(String(winners[0])), [add('s', 'spent')])).toBe(true);
      const next = await store.claim(claimOf('next'), HOUR_MS, 's');
      expect(next).toEqual({ won: true, members: ['spent'] });
    });

    test('can be kept past its writes, even after it has gone, until its owner frees it', async () => {
      const isFree = async () => (await store.claim(claimOf('next'), HOUR_MS, 's')).won;
      expect(await store.settle(claimOf('late'), [add('s', 'spent')], HOUR_MS)).toBe(false);
      expect(await store.settle(claimOf('other'), [], HOUR_MS)).toBe(false);
      expect(await store.settle(claimOf('late'), [], HOUR_MS)).toBe(true);
      expect(await isFree()).toBe(false);
      expect(await store.settle(claimOf('late'), [])).toBe(true);
      expect(await isFree()).toBe(true);
    });

    test('lapses, and its late owner then writes but frees nothing', async () => {
      await store.claim(claimOf('slow'), 20, 's');
      await waitFor(
        'it to lapse',
        async () => (await store.claim(claimOf('next'), HOUR_MS, 's')).won,
      );
      expect(await store.settle(claimOf('slow'), [add('s', 'late')])).toBe(false);
      const third = await store.claim(claimOf('third'), HOUR_MS, 's');
      expect(third).toEqual({ won: false, members: ['late'] });
    });
  });

  describe('scratch data', () => {
    test('lets one caller through, and another once the time is over', async () => {
      const firsts = await Promise.all([1, 2, 3].map(() => store.once(tenantId, 'j', HOUR_MS)));
      expect(firsts.filter(Boolean)).toHaveLength(1);
      await store.once(tenantId, 'brief', 20);
      expect(await waitFor('it to pass', () => store.once(tenantId, 'brief', HOUR_MS))).toBe(true);
    });

    test("resets one tenant's counter, whose next use opens a new window", async () => {
      const other = `${tenantId}-other`;
      await store.resetCount(tenantId, 'failures');
      await store.count(tenantId, 'failures', 3, HOUR_MS);
      await store.count(other, 'failures', 3, HOUR_MS);
      await store.resetCount(tenantId, 'failures');
      const { count, resetMs } = await store.count(tenantId, 'failures', 1, 3 * HOUR_MS);
      expect([count, resetMs > 2 * HOUR_MS]).toEqual([1, true]);
      expect((await store.count(other, 'failures', 0, HOUR_MS)).count).toBe(3);
    });

    test('counts up and down within a window that later uses do not move', async () => {
      const count = (amount: number, windowMs: number) =>
        store.count(tenantId, 'n', amount, windowMs);
      expect(await count(0, 20)).toEqual({ count: 0, resetMs: 20 });
      await count(3, HOUR_MS);
      expect((await count(-1, 2 * HOUR_MS)).count).toBe(2);
      const { count: total, resetMs } = await count(0, 2 * HOUR_MS);
      expect([total, resetMs > 0, resetMs <= HOUR_MS]).toEqual([2, true, true]);

      await store.count(tenantId, 'brief', 1, 20);
      await waitFor(
        'a new window',
        async () => !(await store.count(tenantId, 'brief', 0, 20)).count,
      );
    });
  });

  describe('checkpoints', () => {
    test('take writes but give no answer until the store is marked ready', async () => {
      await store.checkpoints.reset();
      await store.apply(tenantId, [put('a')]);
      await store.checkpoints.begin('next', {});
      await expect(read('a')).rejects.toThrow(UnavailableError);
      await expect(members('s')).rejects.toThrow(UnavailableError);
      await expect(store.claim(claimOf('early'), HOUR_MS, 's')).rejects.toThrow(UnavailableError);
      await expect(store.check()).rejects.toThrow(UnavailableError);

      const beforeMs = Date.now();
      expect(await store.checkpoints.markReady('next')).toBe(true);
      const { values, readySinceMs } = await store.read(tenantId, ['a']);
      expect([values, readySinceMs >= beforeMs]).toEqual([['yes'], true]);
      expect((await store.claim(claimOf('later'), HOUR_MS, 's')).won).toBe(true);
    });

    test('keep the first of two generations, and never move an offset back', async () => {
      const { checkpoints } = store;
      await checkpoints.reset();
      await checkpoints.begin('first', { 'grants:0': 5, 'tokens:0': 1 });
      await checkpoints.begin('second', { 'grants:0': 99 });
      await checkpoints.advance('first', 'grants:0', 10, []);
      await checkpoints.advance('first', 'grants:0', 9, []);
      const offsets = { 'grants:0': 10, 'tokens:0': 1 };
      expect(await checkpoints.progress()).toEqual({ generation: 'first', ready: false, offsets });
    });

    test('refuse a batch and a mark from a generation that is over', async () => {
      const { checkpoints } = store;
      const batch = (key: string) => [{ tenantId, writes: [put(key)] }];
      expect(await checkpoints.advance(generation, 'grants:0', 20, batch('in time'))).toBe(true);
      await checkpoints.reset();
      expect(await checkpoints.advance(generation, 'grants:0', 30, batch('late'))).toBe(false);
      expect(await checkpoints.markReady(generation)).toBe(false);
      expect(await checkpoints.progress()).toEqual({
        generation: undefined,
        ready: false,
        offsets: {},
      });
      await makeReady(store);
      expect(await read('in time', 'late')).toEqual(['yes', undefined]);
    });
  });
}
