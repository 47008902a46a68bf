import { randomInt } from 'node:crypto';
import { cp } from 'node:fs/promises';
import { startCluster, type ClusterOptions } from '@grantlog/local';
import { settleAll } from '@grantlog/local-stores';
import { Command, InvalidArgumentError, Option } from 'commander';
import { dnsSettings } from '../harness/domains.ts';
import { FAULTS, planFaults } from './injection/faults.ts';
import { KafkaProxy } from './injection/kafka-proxy.ts';
import { buildMutant, MUTANTS } from './mutants.ts';
import { Random } from './random.ts';
import { FAULT_HEADING, faultLine, reportOf } from './report.ts';
import { runFaults, type Run, type RunPlan } from './run.ts';

interface Options {
  seed: string;
  faults: number;
  operations: number;
  only?: string[];
  projection: boolean;
  mutants?: boolean;
  logs?: string;
}

const MUTANT_OPERATIONS = 3000;

// Every user, and the tenant's mail server, is on loopback. A replayed passkey counts as a failure.
const SETTINGS = {
  GRANTLOG_LINK_REQUESTS_PER_ADDRESS: '10000',
  GRANTLOG_SIGN_IN_FAILURES_PER_ADDRESS: '100000',
  GRANTLOG_OUTBOUND_ALLOWED_RANGES: '127.0.0.1',
  GRANTLOG_MAIL_RETRY_SECONDS: '1',
};

function count(text: string): number {
  if (/^\d{1,7}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

async function onCluster(options: Options, shape: ClusterOptions, plan: RunPlan): Promise<Run> {
  const proxy = new KafkaProxy();
  const cluster = await startCluster({
    ...shape,
    env: { ...SETTINGS, ...(await dnsSettings()) },
    replicas: 2,
    awkward: true,
    kafkaProxy: (port) => proxy.front(port),
  });
  try {
    if (!options.projection)
      await settleAll(cluster.replicas.projection.map((each) => each.stop()));
    console.log(FAULT_HEADING);
    const run = await runFaults(cluster, {
      ...plan,
      proxy,
      onFault: (each) => console.log(faultLine(each)),
    });
    console.log(reportOf(run));
    return run;
  } finally {
    if (options.logs) await cp(cluster.logs, options.logs, { recursive: true });
    await cluster.stop();
    proxy.close();
  }
}

async function promisesHold(options: Options): Promise<boolean> {
  const { seed, only, projection, operations } = options;
  const faults = only ?? planFaults(new Random(seed), options.faults, projection);
  const shape = {
    brokers: faults.some((name) => name.startsWith('broker')) ? 3 : 1,
    sentinel: faults.includes('redis-failover'),
  };
  console.log(`Seed ${seed}. Starting two replicas of each service; brokers: ${shape.brokers}`);
  return (await onCluster(options, shape, { seed, faults, operations })).violations.length === 0;
}

async function mutantsAreCaught(options: Options): Promise<boolean> {
  const verdicts: [string, boolean][] = [];
  for (const [name, mutant] of Object.entries(MUTANTS)) {
    console.log(`\nSeed ${options.seed}. The mutant ${name}, which must show violations`);
    const plan = { seed: options.seed, faults: mutant.faults, operations: MUTANT_OPERATIONS };
    const { violations } = await onCluster(options, { bundle: await buildMutant(mutant) }, plan);
    verdicts.push([name, violations.some(({ rule }) => mutant.breaks.includes(rule))]);
  }
  console.log();
  for (const [name, caught] of verdicts) console.log(`${name}: ${caught ? 'caught' : 'MISSED'}`);
  return verdicts.every(([, caught]) => caught);
}

const options = new Command('npm run test:faults --')
  .description('Run clients against a cluster through faults, and check every answer')
  .option('--seed <text>', 'chooses the faults and the requests', String(randomInt(1e9)))
  .option('--faults <count>', 'how many faults', count, 50)
  .addOption(
    new Option('--only <faults...>', 'these faults, in this order')
      .choices([...FAULTS.keys()])
      .implies({ operations: 0 }),
  )
  .option('--operations <count>', 'the least number of verdicts', count, 100_000)
  .option('--no-projection', 'stop the projection for the whole run')
  .option('--mutants', 'show that the checker catches three broken builds')
  .option('--logs <folder>', "keep the services' logs there")
  .parse()
  .opts<Options>();

// kafkajs sets a negative timeout, which Node would warn of.
process.removeAllListeners('warning');

const passed = await (options.mutants ? mutantsAreCaught(options) : promisesHold(options));
process.exit(passed ? 0 : 1);
