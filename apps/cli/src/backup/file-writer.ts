import { lstatSync } from 'node:fs';
import { link, rename } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { writeWholeFile } from '../whole-file.ts';
import { backupHeader, type Header } from './header.ts';

export function refuseExisting(path: string): void {
  if (!lstatSync(path, { throwIfNoEntry: false })) return;
  throw new Error(`${path} exists, and a backup replaces no file. Give another name`);
}

/** A link, unlike a rename, fails if the name is taken. Some file systems have no links. */
async function publish(draft: string, path: string): Promise<void> {
  await link(draft, path).catch(() => {
    refuseExisting(path);
    return rename(draft, path);
  });
}

async function* textOf(header: Header, pages: AsyncIterable<string[]>): AsyncGenerator<string> {
  // Checked as a restore will check it, while there is still time to do something about it.
  yield `${JSON.stringify(backupHeader.parse(header))}\n`;
  for await (const rows of pages) {
    // JSON holds a raw line break only as white space.
    yield rows.map((row) => `${row.replaceAll('\n', ' ')}\n`).join('');
  }
}

export function writeBackupFile(
  path: string,
  header: Header,
  pages: AsyncIterable<string[]>,
): Promise<void> {
  return writeWholeFile(
    path,
    (file) => pipeline(textOf(header, pages), createGzip(), file),
    publish,
  );
}
