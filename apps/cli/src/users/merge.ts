import type { Entry, Note } from '@grantlog/user-files';
import { z } from 'zod';
import type { UserFile } from './files.ts';
import { auth0, auth0Hashes, auth0Import } from './formats/auth0.ts';
import { scratchMap, type ScratchMap } from './scratch.ts';
import { userRow } from './user-row.ts';

const held = z.object({ place: z.string(), user: userRow });

// With few fields, Auth0's export is a plain file.
const mayHoldProfiles = ({ format }: UserFile): boolean =>
  [auth0, auth0Import, undefined].includes(format);

async function* holdHashes(file: UserFile, hashes: ScratchMap): AsyncGenerator<Entry> {
  for await (const entry of file.entries()) {
    if (!('user' in entry)) {
      // Its users would go in with no password, and a second run would not change them.
      if (entry.endsFile) throw new Error(`${entry.place}: ${entry.problem}. Nothing was imported`);
      yield entry;
    } else if (hashes.get(entry.user.id ?? '') === undefined) {
      hashes.set(entry.user.id ?? '', JSON.stringify(entry));
    } else yield { place: entry.place, problem: 'an earlier hash has the same id' };
  }
}

function withHash(entry: Entry, hashes: ScratchMap): Entry {
  if (!('user' in entry)) return entry;
  const { place, user } = entry;
  if (!user.id) return { place, problem: 'user_id is needed, to find the password hash' };
  const json = hashes.get(user.id);
  if (json === undefined) return entry;
  hashes.delete(user.id);
  const hashed = held.parse(JSON.parse(json)).user;
  return { ...entry, user: { ...hashed, ...user, disabled: user.disabled || hashed.disabled } };
}

async function* joined(files: UserFile[]): AsyncGenerator<Entry> {
  const hashes = scratchMap();
  try {
    for (const file of files) if (file.format === auth0Hashes) yield* holdHashes(file, hashes);
    for (const file of files.filter(({ format }) => format !== auth0Hashes)) {
      for await (const entry of file.entries()) {
        yield mayHoldProfiles(file) ? withHash(entry, hashes) : entry;
      }
    }
    // Such a user may be blocked, or linked to another whose id was in the tokens.
    for (const json of hashes.values()) {
      const { place } = held.parse(JSON.parse(json));
      yield { place, problem: 'no good row of the export of users has the id of this hash' };
    }
  } finally {
    hashes.close();
  }
}

async function* inOrder(files: UserFile[], note: Note): AsyncGenerator<Entry> {
  for (const file of files) {
    for await (const entry of file.entries()) {
      if (file.format === auth0Hashes && 'user' in entry) note('hashesAlone');
      yield entry;
    }
  }
}

/** The entries of all files. Auth0 exports users and their hashes apart, so those are joined. */
export function mergedEntries(files: UserFile[], note: Note): AsyncIterable<Entry> {
  const hasHashes = files.some(({ format }) => format === auth0Hashes);
  return hasHashes && files.some(mayHoldProfiles) ? joined(files) : inOrder(files, note);
}
