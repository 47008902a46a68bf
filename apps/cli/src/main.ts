import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from './command-table.ts';

const program = new Command('grantlog')
  .description('An event-sourced, multi-tenant OAuth 2.0 and OpenID Connect server')
  .version(manifest.version)
  .addHelpText(
    'after',
    '\nSettings are GRANTLOG_* environment variables: see docs/reference/settings.md.',
  );

function report(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  for (const line of message.split('\n')) {
    console.error(`grantlog: ${line.replace(/\p{Cc}/gu, '\uFFFD')}`);
  }
  if (process.env.GRANTLOG_LOG_LEVEL === 'debug' && error instanceof Error) {
    console.error(error.stack);
  }
}

if (['start', 'serve'].includes(process.argv[2] ?? '')) {
  (await import('./node-sizes.ts')).restartWithOwnSizes();
}

const chosen = COMMANDS.get(process.argv[2] ?? '');
try {
  for (const load of chosen ? [chosen] : COMMANDS.values()) {
    program.addCommand((await load()).command);
  }
  await program.parseAsync();
} catch (error) {
  report(error);
  process.exitCode = 1;
}
// A driver that is still retrying a dead store must not keep a finished command alive.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
