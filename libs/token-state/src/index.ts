export type * from './state-store.ts';
export * from './facts.ts';
export { usesIn, type Use } from './spends.ts';
export { configVersionWrite, userVersionWrite, writesOf } from './writes.ts';
export { createMemoryStore } from './memory/memory-store.ts';
export { inspectRedis } from './redis/inspection.ts';
export { createRedisStore } from './redis/redis-store.ts';
export { countAttempt } from './throttle.ts';
export { exchangerOf } from './exchangers.ts';
