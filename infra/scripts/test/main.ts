import { ensureSystemPackages, kafkaClassPath } from '@grantlog/local-stores';
import { inspect } from 'node:util';
import { summaryOf, type Result } from './results.ts';
import { runStage } from './run-stage.ts';
import { EXTRA_STAGES, HEAVY_STAGES, LIGHT_STAGES, WAITING_STAGES, type Stage } from './stages.ts';

const NAMES = [...LIGHT_STAGES, ...WAITING_STAGES, ...HEAVY_STAGES, ...EXTRA_STAGES].map(
  ({ name }) => name,
);
const LANES = 2;

const args = process.argv.slice(2);
const named = args.filter((arg) => NAMES.includes(arg));
const patterns = args.filter((arg) => !NAMES.includes(arg));
if (args.some((arg) => arg.startsWith('-')) || (named.length === 0 && patterns.length > 0)) {
  console.log(`Usage: npm test -- [stage...] [test file pattern...]\nStages: ${NAMES.join(', ')}`);
  process.exit(args.includes('--help') ? 0 : 2);
}

const chosen = (stages: Stage[]): Stage[] =>
  stages.filter(({ name }) => named.length === 0 || named.includes(name));
const light = chosen(LIGHT_STAGES);
const waiting = chosen(WAITING_STAGES);
const heavy = [...chosen(HEAVY_STAGES), ...EXTRA_STAGES.filter(({ name }) => named.includes(name))];
const results: Result[] = [];

/** Downloads happen here, and never within a test's time limit. */
async function prepareSystem(): Promise<boolean> {
  try {
    await ensureSystemPackages();
    await kafkaClassPath();
    return true;
  } catch (error) {
    const message = error instanceof Error ? error.message : inspect(error);
    const failures = [{ name: 'system packages and Kafka', message }];
    results.push({ stage: 'set-up', seconds: 0, passed: 0, failures });
    return false;
  }
}

async function runAll(queue: Stage[]): Promise<void> {
  for (let stage = queue.shift(); stage; stage = queue.shift()) {
    results.push(await runStage(stage, patterns));
  }
}

const prepared = waiting.length + heavy.length === 0 || (await prepareSystem());
const lanes = Array.from({ length: LANES }, () => runAll(light));
await Promise.all([...lanes, prepared && runAll(waiting)]);
if (prepared) await runAll(heavy);

console.log(summaryOf(results));
process.exitCode = results.some(({ failures }) => failures.length > 0) ? 1 : 0;
