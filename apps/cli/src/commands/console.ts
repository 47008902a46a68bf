import { loadSettings } from '@grantlog/service';
import { Command, Option } from 'commander';
import { createConsoleLink } from '../console-link.ts';
import { keysPath, readKeysFile } from '../first-start/keys.ts';
import { withApiOptions, type ApiOptions } from '../tenant-api.ts';

/** The key in the settings is sent only to the server that the same settings name. */
async function asOperator(): Promise<ApiOptions> {
  const { operatorKey, dataDir, publicUrl } = loadSettings(process.env);
  const key = operatorKey ?? (await readKeysFile(dataDir))?.operatorKey;
  if (key) return { key, url: publicUrl };
  throw new Error(`Set GRANTLOG_OPERATOR_KEY, since there is none in ${keysPath(dataDir)}`);
}

async function run({ operator, ...options }: ApiOptions & { operator?: true }): Promise<void> {
  console.log(await createConsoleLink(operator ? await asOperator() : options));
}

export const command = withApiOptions(new Command('console'))
  .description('Print a one-time link that opens the console signed in')
  .addOption(
    new Option(
      '--operator',
      'as the operator, with the key in the settings or the data folder',
    ).conflicts('url'),
  )
  .action(run);
