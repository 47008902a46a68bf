import { lstatSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { readVariable } from '@grantlog/service';
import type { UserRow } from '@grantlog/user-files';
import { z } from 'zod';
import { progressLine, some } from '../progress-line.ts';
import { watchSignals } from '../stopping.ts';
import type { ApiOptions } from '../tenant-api.ts';
import { escapeUnsafe } from '../terminal-text.ts';
import { writeWholeFile } from '../whole-file.ts';
import { exportText, type ExportFormat } from './export-text.ts';
import { patientCall, type Call } from './patience.ts';
import { userRow } from './user-row.ts';

export interface ExportOptions extends ApiOptions {
  format?: ExportFormat;
  output?: string;
  withHashes: boolean;
  tenant?: string;
}

const EXPORT = `query ($after: String, $withHashes: Boolean, $tenant: String) {
  exportUsers(after: $after, withHashes: $withHashes, tenant: $tenant) { users nextCursor }
}`;
const page = z.object({
  exportUsers: z.object({ users: z.array(userRow), nextCursor: z.string().nullable() }),
});

async function* pagesOf(
  call: Call,
  options: ExportOptions,
  onPage: (size: number) => void,
): AsyncGenerator<UserRow[]> {
  const { withHashes, tenant } = options;
  let after: string | null = null;
  do {
    const { exportUsers }: z.infer<typeof page> = await call(
      EXPORT,
      { after, withHashes, tenant },
      page,
    );
    yield exportUsers.users;
    onPage(exportUsers.users.length);
    after = exportUsers.nextCursor;
  } while (after !== null);
}

/** With `--tenant`, the operator's key is used in place of a tenant's, unless `--key` names one. */
function keyOf({ key, tenant, withHashes }: ExportOptions): string | undefined {
  if (withHashes && tenant === undefined) {
    throw new Error(
      '--with-hashes needs --tenant <slug>, and the operator key in GRANTLOG_OPERATOR_KEY',
    );
  }
  const isFlag = key !== undefined && key !== process.env.GRANTLOG_API_KEY;
  if (tenant === undefined || isFlag) return key;
  return readVariable(process.env, 'GRANTLOG_OPERATOR_KEY') ?? key;
}

function formatOf({ format, output = '' }: ExportOptions): ExportFormat {
  if (format) return format;
  if (/\.csv$/i.test(output)) return 'csv';
  return /\.json$/i.test(output) ? 'json' : 'jsonl';
}

async function toFile(path: string, text: AsyncIterable<string>): Promise<void> {
  // A rename would replace a link or a device, and not write through it.
  if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new Error(`${path} is not a regular file. Give another name, or leave out --output`);
  }
  await writeWholeFile(path, (file) => pipeline(text, file), rename);
}

function toStandardOutput(text: AsyncIterable<string>): Promise<void> {
  // A reader such as `head` may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit(0);
  });
  return pipeline(text, process.stdout, { end: false });
}

export async function exportUsers(options: ExportOptions): Promise<void> {
  const output = options.output === '-' ? undefined : options.output;
  const progress = progressLine('Exporting', { stream: process.stderr });
  function warn(text: string): void {
    progress.clear();
    console.error(escapeUnsafe(text));
  }
  // Only a file has something to clean up.
  const stopping = output === undefined ? undefined : watchSignals().signal;
  const call = patientCall({ url: options.url, key: keyOf(options) }, warn, stopping);
  let count = 0;
  const pages = pagesOf(call, options, (size) => {
    count += size;
    if (output !== undefined || !process.stdout.isTTY) progress.update(count);
  });
  const text = exportText(pages, formatOf(options), options.withHashes);
  await (output === undefined ? toStandardOutput(text) : toFile(output, text)).catch(
    (cause: Error) => {
      progress.clear();
      const reason = stopping?.aborted ? 'Stopped before the end' : cause.message;
      const state = output === undefined ? 'The output is not whole' : 'No file was written';
      throw count === 0 && !stopping?.aborted ? cause : new Error(`${reason}\n${state}`, { cause });
    },
  );
  const hashes = options.withHashes ? 'with' : 'without';
  progress.end(`Exported ${some(count, 'user')}, ${hashes} password hashes`);
}
