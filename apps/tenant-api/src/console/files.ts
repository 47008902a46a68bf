import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';

// The build puts the console beside the server's own bundle.
const FOLDER = new URL('console/', import.meta.url);

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

export interface Asset {
  type: string;
  plain: Buffer;
  gzipped: Buffer;
}

export interface ConsoleFiles {
  /** With `{nonce}` wherever the nonce belongs. */
  page: string;
  /** By name. A request can only choose among these, and never names a path on the disk. */
  assets: ReadonlyMap<string, Asset>;
}

export async function readConsoleFiles(): Promise<ConsoleFiles> {
  const read = (path: string): Promise<Buffer> => readFile(new URL(path, FOLDER));
  const assets = new Map<string, Asset>();
  for (const name of await readdir(new URL('assets', FOLDER))) {
    const type = TYPES[extname(name)];
    if (!type) continue;
    const [plain, gzipped] = await Promise.all([read(`assets/${name}`), read(`assets/${name}.gz`)]);
    assets.set(name, { type, plain, gzipped });
  }
  return { page: (await read('index.html')).toString(), assets };
}
