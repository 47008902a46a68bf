import { randomBytes } from 'node:crypto';
import { createWriteStream, type WriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { isNativeError } from 'node:util/types';
import { syncFolder } from './first-start/private-file.ts';

/** Writes a file that only this user can read. It has its name only once it is whole and on disk. */
export async function writeWholeFile(
  path: string,
  fill: (file: WriteStream) => Promise<void>,
  publish: (draft: string, path: string) => Promise<void>,
): Promise<void> {
  const draft = `${path}.${randomBytes(4).toString('hex')}.partial`;
  const file = createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
  const closed = new Promise<void>((resolve) => file.once('close', resolve));
  try {
    await fill(file);
    await publish(draft, path);
    await syncFolder(dirname(path));
  } catch (cause) {
    if (!isNativeError(cause)) throw cause;
    const { syscall, message }: NodeJS.ErrnoException = cause;
    if (!syscall) throw cause;
    throw new Error(`${path} cannot be written: ${message.split(',')[0]}`, { cause });
  } finally {
    await closed;
    await rm(draft, { force: true });
  }
}
