import { loginKey } from '@grantlog/accounts/login-key';
import type { Entry, UserRow } from './entry.ts';

/** Where each id and login was first seen. */
interface Places {
  get(key: string): string | undefined;
  set(key: string, place: string): void;
  close?(): void;
}

/** Sign-in takes either login, so the two share their keys. */
function keysOf({ id, email, username }: UserRow): { field: string; key: string }[] {
  return [
    ...(id ? [{ field: 'id', key: `id ${id}` }] : []),
    ...(email ? [{ field: 'email', key: `login ${loginKey(email)}` }] : []),
    ...(username ? [{ field: 'username', key: `login ${loginKey(username)}` }] : []),
  ];
}

/**
 * Turns a user who repeats an earlier one's id or login into a problem. The server sees one batch
 * at a time: it would count the repeat as already there, and in a dry run as new.
 */
export async function* refusingRepeats(
  entries: AsyncIterable<Entry>,
  places: Places,
): AsyncGenerator<Entry> {
  try {
    for await (const entry of entries) {
      const keys = 'user' in entry ? keysOf(entry.user) : [];
      const repeat = keys.find(({ key }) => places.get(key) !== undefined);
      if (repeat) {
        const problem = `${repeat.field} is already used at ${places.get(repeat.key)}`;
        yield { place: entry.place, problem };
      } else {
        for (const { key } of keys) places.set(key, entry.place);
        yield entry;
      }
    }
  } finally {
    places.close?.();
  }
}
