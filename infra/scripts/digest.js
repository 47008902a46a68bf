import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { inRoot } from './workspace.js';

/** Changes when any of these files does. */
export function digestOf(paths) {
  const digest = createHash('sha256');
  for (const path of paths.map((each) => inRoot(each))) {
    digest.update(existsSync(path) ? readFileSync(path) : 'missing');
  }
  return digest.digest('hex');
}
