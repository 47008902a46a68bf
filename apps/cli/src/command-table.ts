import type { Command } from 'commander';

/** In the order of `grantlog --help`. Only the command that runs is loaded. */
export const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ['start', () => import('./commands/start.ts')],
  ['serve', () => import('./commands/serve.ts')],
  ['migrate', () => import('./commands/migrate.ts')],
  ['doctor', () => import('./commands/doctor.ts')],
  ['rebuild', () => import('./commands/rebuild.ts')],
  ['backup', () => import('./commands/backup.ts')],
  ['restore', () => import('./commands/restore.ts')],
  ['reconcile', () => import('./commands/reconcile.ts')],
  ['move', () => import('./commands/move.ts')],
  ['console', () => import('./commands/console.ts')],
  ['export', () => import('./commands/export.ts')],
  ['apply', () => import('./commands/apply.ts')],
  ['users', () => import('./commands/users.ts')],
  ['audit', () => import('./commands/audit.ts')],
  ['rotate-master-key', () => import('./commands/rotate-master-key.ts')],
]);
