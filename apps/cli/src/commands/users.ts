import { Command, Option } from 'commander';
import { slowHeapGrowth } from '../node-sizes.ts';
import { withApiOptions } from '../tenant-api.ts';
import type { ExportOptions } from '../users/export.ts';
import type { ImportOptions } from '../users/import.ts';

const FORMATS = ['csv', 'json', 'jsonl', 'grantlog', 'keycloak', 'auth0', 'firebase'];

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const importCommand = withApiOptions(new Command('import'))
  .description(
    'Create the users of CSV or JSON files, or of an export of Keycloak, Auth0 or Firebase',
  )
  .argument('<files...>', 'which may be gzipped, or - for standard input')
  .option('--dry-run', 'check every row and print the summary, without creating anything', false)
  .addOption(new Option('--format <format>', 'default: found from the content').choices(FORMATS))
  .option('--encoding <name>', 'for a file that is not Unicode, such as windows-1252 or gbk')
  .option('--column <column=field>', 'say which field a column fills; may be repeated', collect)
  .option('--ignore <column>', 'leave a column out; may be repeated', collect)
  .option('--list-separator <text>', 'what stands between the groups or roles in one cell')
  .option('--realm <name>', 'the Keycloak realm to take, of several')
  .option('--firebase-hash-config <file>', "a file with the project's password hash parameters")
  .option('--firebase-signer-key <base64>', 'in place of that file; other programs can see it')
  .option('--firebase-salt-separator <base64>', 'in place of that file')
  .option('--firebase-rounds <number>', 'in place of that file')
  .option('--firebase-mem-cost <number>', 'in place of that file')
  .action(async (paths: string[], options: ImportOptions) => {
    await (await import('../users/import.ts')).importUsers(paths, options);
  });

const exportCommand = withApiOptions(new Command('export'))
  .description("Print a tenant's users, in a form that `grantlog users import` reads")
  .addOption(
    new Option('--format <format>', 'default: by the file name, or jsonl').choices([
      'jsonl',
      'json',
      'csv',
    ]),
  )
  .option('-o, --output <file>', 'write to a file that only you can read')
  .option('--tenant <slug>', 'export this tenant with the key in GRANTLOG_OPERATOR_KEY')
  .option('--with-hashes', 'add the password hashes, which only the operator may', false)
  .action(async (options: ExportOptions) => {
    await (await import('../users/export.ts')).exportUsers(options);
  });

export const command = new Command('users')
  .description("Import and export a tenant's users")
  .hook('preAction', slowHeapGrowth)
  .addCommand(importCommand)
  .addCommand(exportCommand);
