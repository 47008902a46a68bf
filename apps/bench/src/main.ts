import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { ensureSystemPackages } from '@grantlog/local-stores';
import { Command, InvalidArgumentError, Option } from 'commander';
import { chartOf } from './chart.ts';
import { burst } from './parts/burst.ts';
import { consoleQueries } from './parts/console.ts';
import { hashing } from './parts/hashing.ts';
import { idle } from './parts/idle.ts';
import { importing } from './parts/import.ts';
import { memory } from './parts/memory.ts';
import { peer } from './parts/peer.ts';
import { roles } from './parts/roles.ts';
import { tenants } from './parts/tenants.ts';
import { tokens } from './parts/tokens.ts';
import { tablesOf, type Findings } from './report.ts';
import type { Plan } from './rounds.ts';

const PARTS = {
  peer,
  burst,
  hashing,
  tenants,
  tokens,
  roles,
  memory,
  idle,
  import: importing,
  console: consoleQueries,
};

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a number from 1 to ${most}.`);
  };
}

const command = new Command('npm run bench --')
  .description('Loads a local cluster with wrk. It needs Linux and a quiet machine.')
  .addOption(
    new Option('--parts <names...>', 'what to measure')
      .choices([...Object.keys(PARTS), 'all'])
      .default(['peer']),
  )
  .option('--seconds <n>', 'the length of a round', upTo(99), 6)
  .option('--rounds <n>', 'the rounds to take the median of', upTo(99), 5)
  .option('--minutes <n>', 'the length of the memory part', upTo(99), 10)
  .option('--users <n>', 'the size of the larger import', upTo(1_000_000), 100_000)
  .option('--json <file>', 'also write every figure as JSON')
  .option('--chart <file>', 'also draw the ratios as SVG')
  .parse();
const { parts, json, chart, ...plan } = command.opts<
  Plan & { parts: string[]; json?: string; chart?: string }
>();
if (process.platform !== 'linux') command.error('The benchmark reads /proc, so it needs Linux');
await ensureSystemPackages(['wrk', 'java', 'maven', 'redis', 'nginx']);

const machine = {
  cpu: cpus()[0]?.model,
  cores: availableParallelism(),
  memoryGb: Math.round(totalmem() / 2 ** 30),
  node: process.version,
};
const save = (file: string, text: string): void =>
  writeFileSync(resolve(process.env.INIT_CWD ?? '.', file), text);

const findings: Record<string, Findings> = {};
for (const [name, measure] of Object.entries(PARTS)) {
  if (!parts.includes(name) && !parts.includes('all')) continue;
  console.error(`Measuring ${name}`);
  console.log(`\n## ${name}\n\n${tablesOf((findings[name] = await measure(plan)))}\n`);
  const ratios = findings.peer?.ratios;
  if (json) save(json, `${JSON.stringify({ machine, plan, ratios, parts: findings }, null, 2)}\n`);
  if (chart && ratios) save(chart, chartOf(ratios));
}
console.log(
  `${machine.cores} cores of ${machine.cpu}, ${machine.memoryGb} GB, Node ${machine.node}`,
);
