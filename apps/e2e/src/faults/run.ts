import type { Cluster } from '@grantlog/local';
import { waitFor } from '@grantlog/local-stores';
import { check } from './checker/checker.ts';
import type { Operation, Violation } from './checker/history.ts';
import { exposed } from './checker/secrets.ts';
import { EventLog } from './event-log.ts';
import { FAULTS } from './injection/faults.ts';
import type { KafkaProxy } from './injection/kafka-proxy.ts';
import { answers, EVERYDAY, flushRedis, type Scene } from './injection/scene.ts';
import { Random } from './random.ts';
import { storeCopies } from './store-copies.ts';
import { isVerdict } from './workload/recorder.ts';
import { Workload } from './workload/workload.ts';

const LAST_LOOKS_PER_TENANT = 3000;
const LAST_REPLAYS = 30;
const TOP_UP_LIMIT_MS = 1_800_000;

export interface RunPlan {
  seed: string;
  faults: string[];
  /** The load goes on after the last fault until this many requests have had a verdict. */
  operations: number;
  proxy?: KafkaProxy | undefined;
  onFault?: (fault: InjectedFault) => void;
}

export interface InjectedFault {
  name: string;
  startMs: number;
  /** When the harm had been undone. */
  undoneMs: number;
  /** When every kind of request was served again. */
  recoveredMs: number;
}

export interface Run {
  history: Operation[];
  faults: InjectedFault[];
  violations: Violation[];
  logRecords: number;
}

async function recovery(scene: Scene): Promise<void> {
  const running = Object.values(scene.cluster.replicas).flatMap((replicas) =>
    replicas.filter((replica) => replica.running()),
  );
  await answers(scene, EVERYDAY);
  // On a process that runs, this only waits until it is ready.
  await Promise.all(running.map((replica) => replica.start()));
}

async function injectAll(scene: Scene, plan: RunPlan, done: InjectedFault[]): Promise<void> {
  const replicas = Object.values(scene.cluster.replicas).flat();
  const expected = replicas.filter((replica) => replica.running());
  for (const name of plan.faults) {
    const fault = FAULTS.get(name);
    if (!fault) throw new Error(`There is no fault named ${name}`);
    const startMs = performance.now();
    try {
      await fault(scene);
      const undoneMs = performance.now();
      await recovery(scene);
      const crashed = expected.find((replica) => !replica.running());
      if (crashed) throw new Error(`${crashed.name} has ended`);
      const injected = { name, startMs, undoneMs, recoveredMs: performance.now() };
      done.push(injected);
      plan.onFault?.(injected);
    } catch (error) {
      throw new Error(`In ${name}: ${error instanceof Error ? error.message : error}`, {
        cause: error,
      });
    }
  }
}

async function topUp(history: readonly Operation[], operations: number): Promise<void> {
  const enough = (): boolean => history.filter(isVerdict).length >= operations;
  await waitFor(`${operations} operations`, enough, { intervalMs: 500, limitMs: TOP_UP_LIMIT_MS });
}

/** From the log alone, the answers must be the same. The rebuild also drains the outbox. */
async function lastLook({ cluster, workload }: Scene): Promise<void> {
  await Promise.all(cluster.replicas.projection.map((replica) => replica.start()));
  await workload.holders.useOneOfEach();
  await flushRedis(cluster);
  await workload.lookAtAll(LAST_LOOKS_PER_TENANT);
  const last = workload.recorder.history.at(-1);
  if (!last || !isVerdict(last)) throw new Error('The last rebuild did not finish');
  await workload.holders.replayLatest(LAST_REPLAYS);
}

/** Runs the workload through the faults, one after another, and judges what was recorded. */
export async function runFaults(cluster: Cluster, plan: RunPlan): Promise<Run> {
  const random = new Random(plan.seed);
  const workload = await Workload.on(cluster, random.fork('workload'));
  const { history, secrets, emails } = workload.recorder;
  const log = new EventLog(cluster.kafka.plainBrokers);
  const violations: Violation[] = [];
  const scene: Scene = {
    cluster,
    workload,
    log,
    violations,
    trimsMs: [],
    proxy: plan.proxy,
    random: random.fork('faults'),
  };
  const faults: InjectedFault[] = [];
  let copies = {};

  workload.start();
  try {
    await answers(scene, [...EVERYDAY, 'disableClient']);
    await injectAll(scene, plan, faults);
    await topUp(history, plan.operations);
    await workload.stop();
    await lastLook(scene);
    await workload.holders.awaitMail();
    copies = await storeCopies(cluster);
  } catch (error) {
    violations.push({
      rule: 'stalled',
      message: error instanceof Error ? error.message : String(error),
    });
  } finally {
    await workload.close();
  }

  const records = await log.read();
  const values = records.map(({ value }) => value);
  const Kafka = [...values, ...records.map(({ key }) => key)];
  return {
    history,
    faults,
    logRecords: records.length,
    violations: [
      ...violations,
      ...check(history, values, scene.trimsMs, workload.holders.delivered),
      ...exposed(
        [...secrets, cluster.masterKey, cluster.operatorKey],
        { ...copies, Kafka },
        emails,
      ),
    ],
  };
}
