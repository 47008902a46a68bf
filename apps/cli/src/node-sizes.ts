import { setFlagsFromString } from 'node:v8';
import { threadsForHashing } from '@grantlog/keys';

/**
 * V8 sizes the heap by the machine's memory, which lets a busy service reach 400 MB. An operator who
 * gives Node a size of their own keeps it.
 */
function smallHeapFlags(): string[] {
  const { execArgv, argv, env } = process;
  if (/semi.space.size/.test([...execArgv, env.NODE_OPTIONS].join())) return [];
  // The projection keeps little, but its batches outlive the nursery and fill the rest quickly.
  const growth = argv.includes('projection') ? 150 : 50;
  return [
    '--max-semi-space-size=16',
    `--heap-growing-percent=${growth}`,
    '--no-parallel-scavenge',
    // For token state in memory, which hands back what its expired tokens took.
    '--expose-gc',
  ];
}

/**
 * Runs this command again, under the same process id, with a heap that stays small and a thread
 * pool that lets password hashes use the cores. Node takes both sizes only at its start.
 */
export function restartWithOwnSizes(): void {
  const { execPath, execArgv, argv, env } = process;
  // A worker of node:cluster, or a child of pm2, would lose its channel to its parent.
  if (process.channel) return;
  const flags = smallHeapFlags();
  if (flags.length === 0 && env.UV_THREADPOOL_SIZE) return;
  const threads = env.UV_THREADPOOL_SIZE || threadsForHashing();
  process.execve?.(execPath, [execPath, ...flags, ...execArgv, ...argv.slice(1)], {
    ...env,
    UV_THREADPOOL_SIZE: String(threads),
  });
}

/** For a command that streams. A restart would close the pipes that it was given as files. */
export function slowHeapGrowth(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=50');
}
