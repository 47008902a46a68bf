import { expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { setImmediate as settle } from 'node:timers/promises';
import { createTurns, UnavailableError } from './index.ts';

/** Each piece is named after its tenant's letter, and runs until the test ends it. */
function queueOf(limits) {
  const inTurn = createTurns({ what: 'jobs', maxWaiting: 10, ...limits });
  const started = [];
  const running = new Map();
  const failures = {};
  async function add(names, options) {
    for (const name of names.split(' ')) {
      const work = () => new Promise((end) => started.push(name) && running.set(name, end));
      inTurn(name[0], work, options).catch((error) => (failures[name] = error));
    }
    await settle();
  }
  async function end(name) {
    running.get(name)();
    running.delete(name);
    await settle();
  }
  async function drain() {
    for (const name of running.keys()) await end(name);
    return started.join(' ');
  }
  return { counts: inTurn.counts, started, running, failures, add, end, drain };
}

test('tenants take turns, however much the first has queued', async () => {
  const { add, drain } = queueOf({ slots: 1 });
  await add('a1 a2 a3 a4 b1 b2 c1');
  expect(await drain()).toBe('a1 b1 c1 a2 b2 a3 a4');
});

test('a lone tenant fills the slots, and a quiet one still starts at once', async () => {
  const { add, started } = queueOf({ slots: 2, spareSlots: 1 });
  await add('a1 a2 a3 a4');
  expect(started).toEqual(['a1', 'a2']);
  await add('b1');
  expect(started).toEqual(['a1', 'a2', 'b1']);
});

test('two busy tenants come to share the slots, and leave the spare one', async () => {
  const { add, end, running } = queueOf({ slots: 2, spareSlots: 1 });
  await add('a1 a2 a3 b1 b2 b3');
  await end('a1');
  await end('b1');
  await add('c1');
  expect([...running.keys()]).toEqual(['a2', 'b2', 'c1']);
});

test('a busy tenant leaves a slot empty for a while after another has been served', async () => {
  const clock = jest.spyOn(performance, 'now').mockReturnValue(0);
  const { add, end, running } = queueOf({ slots: 2, spareSlots: 1, keepsRoomMs: 2000 });
  await add('a1 a2 a3 a4 a5 b1');
  for (const name of ['b1', 'a1', 'a2']) await end(name);
  expect([...running.keys()]).toEqual(['a3']);

  clock.mockReturnValue(2000);
  await end('a3');
  expect([...running.keys()]).toEqual(['a4', 'a5']);
  clock.mockRestore();
});

test('a lone tenant leaves no slot empty for itself', async () => {
  const { add, end, running } = queueOf({ slots: 2, keepsRoomMs: Infinity });
  await add('a1');
  await end('a1');
  await add('a2 a3');
  expect([...running.keys()]).toEqual(['a2', 'a3']);
});

test("a tenant's lanes take its turns in rotation", async () => {
  const { add, drain } = queueOf({ slots: 1 });
  await add('a1 a2 a3 a4', { lane: 'bulk' });
  await add('aX aY');
  expect(await drain()).toBe('a1 a2 aX a3 aY a4');
});

test('a full lane refuses at once, and neither another lane nor another tenant', async () => {
  const { add, drain, failures, counts } = queueOf({ slots: 1, maxWaiting: 2 });
  await add('a1 a2 a3 a4 b1');
  await add('aX', { lane: 'other' });
  expect(failures).toEqual({
    a4: new UnavailableError('Too many jobs are waiting for their turn'),
  });
  expect(await drain()).toBe('a1 b1 a2 aX a3');
  expect(counts).toEqual({ running: 0, waiting: 0, started: 5, refused: 1, dropped: 0 });
});

test('work whose caller has left by its turn is dropped', async () => {
  const { add, drain, failures, counts } = queueOf({ slots: 1 });
  let left = false;
  await add('a1 a2 b1', { abandoned: () => left });
  await add('a3');
  left = true;
  expect(await drain()).toBe('a1 a3');
  expect(failures).toEqual({ a2: expect.any(UnavailableError), b1: expect.any(UnavailableError) });
  expect(counts).toMatchObject({ waiting: 0, dropped: 2 });
});

test('work that fails or throws gives its slot to the next', async () => {
  const inTurn = createTurns({ what: 'jobs', slots: Infinity, slotsEach: 1, maxWaiting: 2 });
  const pieces = [() => Promise.reject(new Error('No')), () => JSON.parse('{'), async () => 3];
  const results = await Promise.allSettled(pieces.map((work) => inTurn('a', work)));
  expect(results.map(({ reason, value }) => reason?.name ?? value)).toEqual([
    'Error',
    'SyntaxError',
    3,
  ]);
});

test('in any order of arrivals and ends, limits hold and no usable slot is idle', async () => {
  const steps = fc.array(fc.oneof(fc.constantFrom(...'aabcd'), fc.nat()), { size: 'medium' });
  const property = fc.asyncProperty(steps, async (list) => {
    const queue = queueOf({ slots: 3, spareSlots: 1, slotsEach: 2, maxWaiting: 1000 });
    const added = [];
    const of = (tenant, names) => [...names].filter((name) => name[0] === tenant);
    for (const step of list) {
      const names = [...queue.running.keys()];
      if (typeof step === 'string') {
        added.push(`${step}${added.length}`);
        await queue.add(added.at(-1));
      } else if (names.length > 0) await queue.end(names[step % names.length]);

      expect(queue.running.size).toBeLessThanOrEqual(4);
      for (const tenant of 'abcd') {
        const own = of(tenant, queue.running.keys()).length;
        const waits = of(tenant, added).length > of(tenant, queue.started).length;
        const hasRoom = own < 2 && queue.running.size < (own === 0 ? 4 : 3);
        expect([own <= 2, waits && hasRoom]).toEqual([true, false]);
      }
    }
    await queue.drain();
    for (const tenant of 'abcd') expect(of(tenant, queue.started)).toEqual(of(tenant, added));
  });
  await fc.assert(property, { seed: 8, numRuns: 30 });
});
