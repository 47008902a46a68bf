import { writeFile } from 'node:fs/promises';
import { Command, Option } from 'commander';
import { stringify } from 'yaml';
import { z } from 'zod';
import { escapeVariables } from '../configuration/variables.ts';
import { callApi, withApiOptions, type ApiOptions } from '../tenant-api.ts';

interface Options extends ApiOptions {
  format?: 'yaml' | 'json';
  output?: string;
}

async function run(options: Options): Promise<void> {
  const { output, format = /\.json$/i.test(output ?? '') ? 'json' : 'yaml' } = options;
  const shape = z.object({ configuration: z.record(z.string(), z.unknown()) });
  const data = await callApi(options, '{ configuration }', {}, shape);
  const configuration = escapeVariables(data.configuration);
  // Quotes words such as off, which a YAML 1.1 tool would read as false.
  const text =
    format === 'json'
      ? `${JSON.stringify(configuration, null, 2)}\n`
      : stringify(configuration, { compat: 'yaml-1.1', lineWidth: 0 });
  if (output === undefined) process.stdout.write(text);
  else await writeFile(output, text);
}

export const command = withApiOptions(new Command('export'))
  .description("Print a tenant's settings, scopes, APIs and clients, with no secret")
  .addOption(
    new Option('--format <format>', 'default: by the file name, or yaml').choices(['yaml', 'json']),
  )
  .option('-o, --output <file>', 'write to a file')
  .action(run);
