import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { isNativeError } from 'node:util/types';
import { createGunzip } from 'node:zlib';
import { atLeast, peek } from './peek.ts';
import { BadFile } from './record.ts';

const OTHER_FILES: [start: RegExp, advice: string][] = [
  [/^504b0304/, 'it is a workbook or a ZIP archive. Save it as CSV, or unpack it'],
  [/^d0cf11e0/, 'it is a workbook. Save it as CSV'],
  [/^(?:8[45]|c1)(?:0[12]0c|.c)03|^2d2d2d2d2d424547/, 'it is encrypted. Decrypt it first'],
];

export interface Bytes {
  chunks: AsyncIterable<Buffer>;
  /** Only a regular file has one, and can be opened a second time. */
  size: number | undefined;
  /** How much of the size has been read. */
  position(): number;
  close(): void;
}

function unreadable(error: unknown): BadFile {
  const reason = isNativeError(error) ? error.message.split(',')[0] : error;
  return error instanceof BadFile ? error : new BadFile(`it cannot be read: ${reason}`);
}

async function* unpacked(stored: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    const { head, all } = await peek(stored, atLeast(8));
    const start = Buffer.concat(head).toString('hex', 0, 8);
    const advice = OTHER_FILES.find(([pattern]) => pattern.test(start))?.[1];
    if (advice) throw new BadFile(advice);
    // The error of a pipeline also ends its last stream.
    yield* start.startsWith('1f8b') ? pipeline(all, createGunzip(), () => undefined) : all;
  } catch (error) {
    throw unreadable(error);
  }
}

/** A file's content, or for `-` that of standard input, with gzip undone. */
export async function openBytes(path: string): Promise<Bytes> {
  const stats =
    path === '-' ? undefined : await stat(path).catch((error) => Promise.reject(unreadable(error)));
  if (stats?.isDirectory()) throw new BadFile('it is a folder. Name the files in it');
  const file = stats && createReadStream(path);
  return {
    chunks: unpacked(file ?? process.stdin),
    size: stats?.isFile() ? stats.size : undefined,
    position: () => file?.bytesRead ?? 0,
    close: () => void file?.destroy(),
  };
}
