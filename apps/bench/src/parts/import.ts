import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createTenantOn, postGraphql, spawnCli, startEmbedded } from '@grantlog/e2e/driver';
import type { TestTenant } from '@grantlog/e2e/driver';
import { scratchFolder } from '@grantlog/local-stores';
import { SETTINGS } from '../grantlog.ts';
import { mapValues, peakMegabytes, type ByProcess } from '../processes.ts';
import { atLeast, atMost, type Findings } from '../report.ts';
import type { Plan } from '../rounds.ts';

const TARGET_PER_SECOND = 3300;
const SMALL_CALL = 200;
const HASH = '$2y$10$rhuIxvEhje.85bLLqJ/g9OBioyTqIwTvax8WXLDKYkk1qMI2iM7Xu';
const IMPORT =
  'mutation ($input: ImportUsersInput!) { importUsers(input: $input) { users { id } } }';
const QUOTAS =
  'mutation ($input: SetTenantQuotasInput!) { setTenantQuotas(input: $input) { tenant { id } } }';

// The command reports its own peak as it exits, which sampling could miss.
const PEAK_PROBE = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

interface Scene {
  url: string;
  pid: number;
  tenant: TestTenant;
}

const userAt = (index: number): object => ({
  id: `user-${index}`,
  email: `user-${index}@example.com`,
  name: `User ${index}`,
  passwordHash: HASH,
});

/** A new server each time, so that no run has the heap or the rows of another. */
async function onNewServer<T>(users: number, use: (scene: Scene) => Promise<T>): Promise<T> {
  const server = await startEmbedded(SETTINGS);
  try {
    const tenant = await createTenantOn(server);
    const input = { id: tenant.id, maxUsers: users };
    const { errors } = await postGraphql(server.url, server.operatorKey, QUOTAS, { input });
    if (errors) throw new Error(`The quota was not raised: ${JSON.stringify(errors)}`);
    return await use({ ...server, tenant });
  } finally {
    await server.stop();
  }
}

async function mutationRate({ tenant }: Scene, count: number): Promise<number> {
  const startMs = performance.now();
  for (let first = 0; first < count; first += SMALL_CALL) {
    const length = Math.min(SMALL_CALL, count - first);
    const users = Array.from({ length }, (_, index) => userAt(first + index));
    const { errors } = await tenant.graphql(IMPORT, { input: { users } });
    if (errors) throw new Error(`importUsers failed: ${JSON.stringify(errors)}`);
  }
  return (1000 * count) / (performance.now() - startMs);
}

/** One JSON document, which is the hardest file to stream. */
function* documentOf(count: number): Generator<string> {
  for (let index = 0; index < count; index++) {
    yield `${index === 0 ? '[' : ','}\n${JSON.stringify(userAt(index), null, 2)}`;
  }
  yield '\n]\n';
}

async function commandRun({ url, pid, tenant }: Scene, count: number): Promise<ByProcess> {
  const path = join(scratchFolder('bench-import'), 'users.json');
  await pipeline(documentOf(count), createWriteStream(path));
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(PEAK_PROBE).replaceAll("'", '%27')}`;
  const env = { GRANTLOG_URL: url, GRANTLOG_API_KEY: tenant.apiKey, NODE_OPTIONS };
  const startMs = performance.now();
  const { exited } = spawnCli(['users', 'import', path], env);
  const { server = NaN } = await peakMegabytes({ server: pid }, exited);
  const rate = (1000 * count) / (performance.now() - startMs);
  const { code, stdout, stderr } = await exited;
  if (code !== 0 || !stdout.includes(`Created ${count.toLocaleString('en-US')} users`)) {
    throw new Error(`The import failed:\n${stdout}${stderr}`);
  }
  const command = Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024;
  return { 'users a second': rate, "command's MB": command, "server's MB": server };
}

/** `grantlog users import`, from its start to its exit, against the mutation `importUsers`. */
export async function importing({ users }: Plan): Promise<Findings> {
  const few = Math.ceil(users / 10);
  const mutation = await onNewServer(few, (scene) => mutationRate(scene, few));
  const small = await onNewServer(few, (scene) => commandRun(scene, few));
  const large = await onNewServer(users, (scene) => commandRun(scene, users));
  const growth = mapValues(large, (value, name) => value / (small[name] ?? NaN));
  const { 'users a second': rateGrowth = NaN, ...memoryGrowth } = growth;
  return {
    figures: {
      [`importUsers with ${few} users, users a second`]: mutation,
      [`The command with ${few} users`]: small,
      [`The command with ${users} users`]: large,
    },
    goals: [
      atLeast('Users a second', large['users a second'] ?? NaN, TARGET_PER_SECOND),
      atLeast('Rate with ten times the users', rateGrowth, 0.9),
      ...Object.entries(memoryGrowth).map(([name, ratio]) =>
        atMost(`The ${name} with ten times the users`, ratio, 1.25),
      ),
    ],
  };
}
