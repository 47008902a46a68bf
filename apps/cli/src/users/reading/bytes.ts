import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { isNativeError } from 'node:util/types';
import { createGunzip } from 'node:zlib';
import { atLeast, BadFile, peek, refuseOtherFiles } from '@grantlog/user-files';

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
    const start = Buffer.concat(head);
    refuseOtherFiles(start);
    // The error of a pipeline also ends its last stream.
    yield* start.toString('hex', 0, 2) === '1f8b'
      ? pipeline(all, createGunzip(), () => undefined)
      : all;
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
