import { createReadStream } from 'node:fs';
import { Command } from 'commander';
import { z } from 'zod';
import { parseConfigurationFile, type ConfigurationFile } from '../configuration/file.ts';
import { textsOf, VariableError } from '../configuration/variables.ts';
import { ApiError, callApi, withApiOptions, type ApiOptions } from '../tenant-api.ts';

interface Options extends ApiOptions {
  dryRun: boolean;
  prune: boolean;
  literal: boolean;
}

const MAX_FILE_BYTES = 4 * 1024 * 1024;

const APPLY = `mutation ($input: ApplyConfigurationInput!) {
  applyConfiguration(input: $input) { steps { action kind id fields clientSecret signingSecret } }
}`;

const step = z.object({
  action: z.string(),
  kind: z.string(),
  id: z.string(),
  fields: z.array(z.string()),
  clientSecret: z.string().nullable(),
  signingSecret: z.string().nullable(),
});
const applied = z.object({ applyConfiguration: z.object({ steps: z.array(step) }) });

async function readBytes(path: string): Promise<Buffer> {
  const source: AsyncIterable<Buffer> = path === '-' ? process.stdin : createReadStream(path);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source) {
    if ((size += chunk.length) > MAX_FILE_BYTES) throw new Error('it is larger than 4 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The first release exported text such as `${NAME}` with no escape, and its files still apply. */
async function withVariables(
  name: string,
  bytes: Buffer,
  options: ApiOptions,
): Promise<ConfigurationFile> {
  try {
    return parseConfigurationFile(name, bytes, process.env);
  } catch (error) {
    if (!(error instanceof VariableError)) throw error;
    const current = await callApi(options, '{ configuration }', {}, z.unknown()).catch(() => {
      throw error;
    });
    const file = parseConfigurationFile(name, bytes, process.env, new Set(textsOf(current)));
    console.error(`${name}: a variable is not set. The tenant has that very text, so it is kept`);
    return file;
  }
}

function print({
  action,
  kind,
  id,
  fields,
  clientSecret,
  signingSecret,
}: z.infer<typeof step>): void {
  const what = `${action} ${kind}`.toLowerCase();
  console.log(`${what} ${id}${fields.length > 0 ? `: ${fields.join(', ')}` : ''}`);
  if (clientSecret) console.log(`  client secret, shown once: ${clientSecret}`);
  if (signingSecret) console.log(`  signing secret, shown once: ${signingSecret}`);
}

async function run(path: string, options: Options): Promise<void> {
  const { dryRun, prune, literal } = options;
  const name = path === '-' ? 'stdin' : path;
  const bytes = await readBytes(path).catch((cause: Error) => {
    throw new Error(`${name} cannot be read: ${cause.message}`, { cause });
  });
  const file = literal
    ? parseConfigurationFile(name, bytes)
    : await withVariables(name, bytes, options);
  const input = { configuration: file.content, dryRun, prune };
  const data = await callApi(options, APPLY, { input }, applied).catch((cause: unknown) => {
    if (!(cause instanceof ApiError) || cause.field === undefined) throw cause;
    // The API names text that it cannot store by its path in the whole input.
    const place = file.placeOf(cause.field.replace(/^configuration\./, ''));
    throw new Error(`${place}: ${cause.message}. Nothing was changed`, {
      cause,
    });
  });

  const { steps } = data.applyConfiguration;
  steps.forEach(print);
  const count = `${steps.length} ${steps.length === 1 ? 'change' : 'changes'}`;
  if (steps.length === 0) console.log('Nothing to change');
  else console.log(dryRun ? `Dry run: ${count} not applied` : `Applied ${count}`);
}

export const command = withApiOptions(new Command('apply'))
  .description('Make a tenant match a YAML or JSON file, all at once or not at all')
  .argument('<file>', 'as `grantlog export` writes it, or - for standard input')
  .option('--dry-run', 'check the file and list the changes, without making them', false)
  .option(
    '--prune',
    "delete the clients, APIs, roles and groups that the file's lists leave out",
    false,
  )
  .option('--literal', 'take the text as it is, and replace no environment variables', false)
  .action(run);
