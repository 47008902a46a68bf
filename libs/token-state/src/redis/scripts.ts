import { hash } from 'node:crypto';
import type { Write } from '../state-store.ts';

// A tenant's keys are `tenant:key`, so none can be one of these.
export const READY_KEY = '#ready';
export const PROGRESS_KEY = '#progress';
export const PROBE_KEY = '#probe';

export interface Script {
  source: string;
  sha: string;
  /** The keys that every call declares first. */
  keys: readonly string[];
}

/** A script touches no key that its call does not declare, since some servers enforce that. */
export interface Call {
  /** They follow the script's own in `KEYS`. */
  readonly keys: string[];
  readonly args: string[];
}

function script(keys: readonly string[], source: string): Script {
  return { source, sha: hash('sha1', source), keys };
}

const checkpointScript = (source: string): Script =>
  script([READY_KEY, PROGRESS_KEY], `local ready, progress = KEYS[1], KEYS[2]${source}`);

/** Appends each write as the key and the three arguments that `write` below takes. */
export function pushWrites({ keys, args }: Call, tenantId: string, writes: readonly Write[]): void {
  const now = Date.now() / 1000;
  for (const write of writes) {
    if (write.expiresAt <= now) continue;
    keys.push(`${tenantId}:${write.key}`);
    const until = String(Math.ceil(write.expiresAt));
    if (write.op === 'put') args.push('p', write.value, until);
    else if (write.op === 'raise') args.push('r', `${write.rank}:${write.value}`, until);
    else args.push('a', write.member, until);
  }
}

// A set is a sorted set, scored by when each member expires.
const WRITE = `
local call = redis.call
local now = call('TIME')[1]
local function write(op, key, value, expiry)
  if op == 'p' then
    call('SET', key, value, 'NX', 'EXAT', expiry)
  elseif op == 'r' then
    local held = call('SET', key, value, 'NX', 'GET', 'EXAT', expiry)
    if not held then return end
    if held ~= value then
      local lead = tonumber(string.match(value, '^[^:]*')) - tonumber(string.match(held, '^[^:]*'))
      if lead > 0 or (lead == 0 and value > held) then call('SET', key, value, 'KEEPTTL') end
    end
    call('EXPIREAT', key, expiry, 'GT')
  elseif call('ZADD', key, 'GT', 'CH', expiry, value) == 1 then
    if call('EXPIREAT', key, expiry, 'NX') == 0 then
      call('EXPIREAT', key, expiry, 'GT')
      call('ZREMRANGEBYSCORE', key, '-inf', now)
    end
  end
end`;

/**
 * Runs the steps of many requests at once. Each step is a key and three arguments, and all but a
 * write add one reply. The first reply is the ready mark, which cannot change while the script runs.
 */
export const STEPS = script(
  [READY_KEY],
  `${WRITE}
local replies = { call('GET', KEYS[1]) }
for k = 2, #KEYS do
  local i = 3 * k - 5
  local key, op, a, b = KEYS[k], ARGV[i], ARGV[i + 1], ARGV[i + 2]
  if #op == 1 then
    write(op, key, a, b)
  elseif op == 'claim' then
    replies[#replies + 1] = replies[1] and call('SET', key, a, 'NX', 'PX', b) and 1 or 0
  elseif op == 'members' then
    replies[#replies + 1] = call('ZRANGEBYSCORE', key, '(' .. now, '+inf')
  elseif op == 'free' then
    replies[#replies + 1] = call('GET', key) == a and call('DEL', key) or 0
  elseif op == 'keep' then
    local holder = call('SET', key, a, 'NX', 'GET', 'PX', b)
    replies[#replies + 1] = holder == a and call('PEXPIRE', key, b) or 0
  elseif op == 'once' then
    replies[#replies + 1] = call('SET', key, '', 'NX', 'PX', a) and 1 or 0
  elseif op == 'reset' then
    replies[#replies + 1] = call('DEL', key)
  elseif a == '0' then
    replies[#replies + 1] = { tonumber(call('GET', key) or 0), call('PTTL', key) }
  else
    local count = call('INCRBY', key, a)
    call('PEXPIRE', key, b, 'NX')
    replies[#replies + 1] = { count, call('PTTL', key) }
  end
end
return replies`,
);

/**
 * Ends the generation unless it began on this very server, in this term as primary, with nothing
 * evicted since. A snapshot or a replica is whole up to its offsets, so those stay; after an
 * eviction nothing is. Takes `Identity.arguments`, and answers whether the store is ready.
 */
export const CHECK_IDENTITY = checkpointScript(`
local run, term, evicted = unpack(redis.call('HMGET', progress, 'run', 'term', 'evicted'))
if tonumber(ARGV[3]) > tonumber(run == ARGV[1] and evicted or 0) then
  redis.call('DEL', ready, progress)
elseif run ~= ARGV[1] or (ARGV[2] ~= '' and term ~= ARGV[2]) then
  redis.call('DEL', ready)
  redis.call('HDEL', progress, 'generation')
end
return redis.call('EXISTS', ready)`);

const MOVE_ON = `
local function moveOn(partition, offset)
  local held = redis.call('HGET', progress, partition)
  if not held or tonumber(held) < tonumber(offset) then
    redis.call('HSET', progress, partition, offset)
  end
end`;

const IN_GENERATION = `
if redis.call('HGET', progress, 'generation') ~= ARGV[1] then return 0 end`;

/** The generation, `Identity.arguments`, then each partition with its offset. */
export const BEGIN = checkpointScript(`${MOVE_ON}
if redis.call('HSETNX', progress, 'generation', ARGV[1]) == 0 then return 0 end
redis.call('DEL', ready)
redis.call('HSET', progress, 'run', ARGV[2], 'term', ARGV[3], 'evicted', ARGV[4])
for i = 5, #ARGV, 2 do moveOn(ARGV[i], ARGV[i + 1]) end
return 1`);

/** The generation, the partition, its offset, then the writes. */
export const ADVANCE = checkpointScript(`${IN_GENERATION}${WRITE}${MOVE_ON}
for k = 3, #KEYS do
  local i = 3 * k - 5
  write(ARGV[i], KEYS[k], ARGV[i + 1], ARGV[i + 2])
end
moveOn(ARGV[2], ARGV[3])
return 1`);

/** The generation, and the mark. */
export const MARK_READY = checkpointScript(`${IN_GENERATION}
redis.call('SET', ready, ARGV[2], 'NX')
return 1`);

export const PROGRESS = checkpointScript(`
return { redis.call('EXISTS', ready), redis.call('HGETALL', progress) }`);

/**
 * Names the commands that are forbidden or renamed, and runs none of them. A script that met one
 * halfway would leave a part of an event's writes. Each has arguments, which the check looks at.
 */
export const MISSING_COMMANDS = script(
  [READY_KEY],
  `
local key, missing = KEYS[1], {}
if not redis.acl_check_cmd then return missing end
for _, command in ipairs({
  { 'GET', key }, { 'MGET', key }, { 'SET', key, '', 'GET' }, { 'DEL', key }, { 'EXISTS', key },
  { 'EXPIREAT', key, '0' }, { 'PEXPIRE', key, '0' }, { 'PTTL', key }, { 'INCRBY', key, '0' },
  { 'ZADD', key, '0', '' }, { 'ZRANGEBYSCORE', key, '0', '0' }, { 'ZREMRANGEBYSCORE', key, '0', '0' },
  { 'HGET', key, '' }, { 'HMGET', key, '' }, { 'HGETALL', key }, { 'HSET', key, '', '' },
  { 'HSETNX', key, '', '' }, { 'HDEL', key, '' }, { 'TIME' }, { 'EVAL', '', '0' },
}) do
  local known, allowed = pcall(redis.acl_check_cmd, unpack(command))
  if not (known and allowed) then missing[#missing + 1] = command[1] end
end
return missing`,
);
