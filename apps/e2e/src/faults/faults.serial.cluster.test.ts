import { existsSync } from 'node:fs';
import { waitFor } from '@grantlog/local-stores';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { sharedCluster } from '../harness/index.ts';
import { ONE_TIME_KINDS } from './checker/history.ts';
import { buildMutant, MUTANTS } from './mutants.ts';
import { Random } from './random.ts';
import { violationText } from './report.ts';
import { runFaults } from './run.ts';
import { Workload } from './workload/workload.ts';

const cluster = sharedCluster();

describe('fifty concurrent uses over two replicas', () => {
  let workload;
  let actor;

  beforeAll(async () => {
    workload = await Workload.on(cluster, new Random('races'));
  });
  afterAll(() => workload.close());

  function freshCode(client) {
    actor = workload.actor(workload.realms[0]);
    return waitFor('a code', () => actor.obtainCode(actor.realm[client]));
  }

  function freshRefreshToken(client) {
    return waitFor('a refresh token', async () => {
      const code = await freshCode(client);
      return (await actor.spend(code))[0]?.refresh;
    });
  }

  // A winner that gets a 503 may leave no success at all, so such a race is run again.
  async function race(fresh) {
    const { history } = workload.recorder;
    for (;;) {
      const held = await fresh();
      const before = history.length;
      const obtained = await actor.spend(held, 50);
      const uses = history.slice(before);
      expect(new Set(uses.map(({ replica }) => replica)).size).toBe(2);
      expect(new Set(obtained.map(({ refresh }) => refresh.value)).size).toBeLessThan(2);
      expect(uses.filter(({ outcome }) => outcome === 'unfit')).toEqual([]);
      if (uses.length === 50) return obtained;
    }
  }

  test('of one code give one success, whose token the others revoke', async () => {
    const obtained = await race(() => freshCode('strict'));
    expect(obtained).toHaveLength(1);
    expect((await actor.insist(() => actor.look(obtained[0].access))).outcome).toBe('no');
  });

  test('of one refresh token give one success when there is no grace window', async () => {
    expect(await race(() => freshRefreshToken('strict'))).toHaveLength(1);
  });

  test('of one refresh token give one successor when there is', async () => {
    const obtained = await race(() => freshRefreshToken('lenient'));
    expect(new Set(obtained.map(({ refresh }) => refresh.value)).size).toBe(1);
  });
});

test('no answer is wrong through crashes and outages, and the cluster recovers', async () => {
  const faults = [
    'kill-token',
    'freeze-introspection',
    'smtp-outage',
    'redis-flush-twice',
    'redis-old-snapshot',
    'redis-out-of-memory',
    'postgres-restart',
    'projection-stopped',
    'kafka-freeze',
  ];
  const run = await runFaults(cluster, { seed: 'short', faults, operations: 1000 });
  expect(run.violations.slice(0, 5).map((each) => violationText(each, run))).toEqual([]);
  expect(run.faults.map(({ name }) => name)).toEqual(faults);
  for (const kind of ONE_TIME_KINDS) {
    const outcomes = run.history.filter((each) => each.kind === kind).map(({ outcome }) => outcome);
    expect([kind, outcomes]).toEqual([kind, expect.arrayContaining(['yes', 'no'])]);
  }
}, 900_000);

test.each(Object.keys(MUTANTS))('the mutant %s still applies to the build', async (name) => {
  expect(existsSync(await buildMutant(MUTANTS[name]))).toBe(true);
});
