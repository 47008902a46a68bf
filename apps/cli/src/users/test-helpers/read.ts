import { scratchFolder } from '@grantlog/local-stores';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readUsers } from '../read-users.ts';

const folder = scratchFolder('users');

export function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const jsonLines = (...rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');

/** What an import makes of files, which are named 1, 2 and so on. */
export async function readAll(contents, options = {}) {
  const plain = (text) => text.replaceAll(`${folder}/`, '');
  const paths = contents.map((content, index) => saved(String(index + 1), content));
  const read = await readUsers(paths, options).catch((error) => {
    throw new Error(plain(error.message));
  });
  const [users, problems] = [[], []];
  for await (const entry of read.entries) {
    if (entry.user) users.push(JSON.parse(JSON.stringify(entry.user)));
    else problems.push(plain(`${entry.place}: ${entry.problem}`));
  }
  return { users, problems, title: read.files[0].title, notes: read.notes.lines().join('\n') };
}

export const read = (content, options?) => readAll([content], options);
