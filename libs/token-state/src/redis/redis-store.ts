import type { StateStore } from '../state-store.ts';
import { gatherer, requireReady, type Gathering } from './gatherer.ts';
import { Primary, type RedisOptions, type Session } from './primary.ts';
import { redisCheckpoints } from './redis-checkpoints.ts';
import { pushWrites, READY_KEY, STEPS, type Call } from './scripts.ts';

type StepReply = string | number | null | (string | number)[];
type Op = 'claim' | 'members' | 'free' | 'keep' | 'once' | 'count' | 'reset';

/** Adds a step that has a reply, and gives the place of that reply. */
function push(gathering: Gathering<StepReply>, op: Op, key: string, a: string, b: string): number {
  gathering.keys.push(key);
  gathering.args.push(op, a, b);
  return gathering.places++;
}

const listOf = (reply: StepReply | undefined): (string | number)[] =>
  Array.isArray(reply) ? reply : [];
const milliseconds = (ms: number): string => String(Math.max(1, Math.ceil(ms)));

/** Token state in Redis 7 or later. It connects in the background, and keeps trying. */
export function createRedisStore(options: RedisOptions): StateStore {
  const primary = new Primary(options);
  const runSteps = ({ link }: Session, { keys, args }: Call): Promise<StepReply[]> =>
    link.run(STEPS, args, keys);
  const reads = gatherer<string | null>(primary, ({ link }, { keys }) =>
    link.send(['MGET', READY_KEY].concat(keys)),
  );
  const changes = gatherer(primary, runSteps);
  // Apart from the changes, which a Redis that is out of memory refuses all together.
  const looks = gatherer(primary, runSteps);

  return {
    checkpoints: redisCheckpoints(primary),
    async read(tenantId, keys) {
      const gathering = reads();
      const first = gathering.keys.length + 1;
      for (const key of keys) gathering.keys.push(`${tenantId}:${key}`);
      const answer = await gathering.answer;
      const values = keys.map((_, index) => answer.replies[first + index] ?? undefined);
      return { values, readySinceMs: requireReady(answer) };
    },
    async members(tenantId, key) {
      const gathering = looks();
      const place = push(gathering, 'members', `${tenantId}:${key}`, '', '');
      const answer = await gathering.answer;
      requireReady(answer);
      return listOf(answer.replies[place]).map(String);
    },
    async apply(tenantId, writes) {
      const gathering = changes();
      pushWrites(gathering, tenantId, writes);
      await gathering.answer;
    },
    async claim({ tenantId, key, owner }, ttlMs, setKey) {
      const gathering = changes();
      const won = push(gathering, 'claim', `${tenantId}:${key}`, owner, milliseconds(ttlMs));
      const members = push(gathering, 'members', `${tenantId}:${setKey}`, '', '');
      const answer = await gathering.answer;
      requireReady(answer);
      const { replies } = answer;
      return { won: replies[won] === 1, members: listOf(replies[members]).map(String) };
    },
    async settle({ tenantId, key, owner }, writes, keepMs) {
      const gathering = changes();
      pushWrites(gathering, tenantId, writes);
      const place =
        keepMs === undefined
          ? push(gathering, 'free', `${tenantId}:${key}`, owner, '')
          : push(gathering, 'keep', `${tenantId}:${key}`, owner, milliseconds(keepMs));
      return (await gathering.answer).replies[place] === 1;
    },
    async once(tenantId, key, ttlMs) {
      const gathering = changes();
      const place = push(gathering, 'once', `${tenantId}:${key}`, milliseconds(ttlMs), '');
      return (await gathering.answer).replies[place] === 1;
    },
    async count(tenantId, key, amount, windowMs) {
      const gathering = amount === 0 ? looks() : changes();
      const window = milliseconds(windowMs);
      const place = push(gathering, 'count', `${tenantId}:${key}`, String(amount), window);
      const [count, leftMs] = listOf((await gathering.answer).replies[place]);
      return { count: Number(count), resetMs: Number(leftMs) < 0 ? windowMs : Number(leftMs) };
    },
    async resetCount(tenantId, key) {
      const gathering = changes();
      push(gathering, 'reset', `${tenantId}:${key}`, '', '');
      await gathering.answer;
    },
    check: async () => void requireReady(await reads().answer),
    close: () => primary.close(),
  };
}
