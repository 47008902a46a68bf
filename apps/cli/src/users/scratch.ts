import { DatabaseSync } from 'node:sqlite';

/** A map from text to text whose size does not show in memory. */
export interface ScratchMap {
  get(key: string): string | undefined;
  set(key: string, value: string): void;
  delete(key: string): void;
  values(): Iterable<string>;
  close(): void;
}

/** SQLite keeps 8 MB in memory, and the rest in a private file that has no name to open it by. */
export function scratchMap(): ScratchMap {
  const database = new DatabaseSync('');
  database.exec(`PRAGMA journal_mode = OFF; PRAGMA cache_size = -8192;
    CREATE TABLE map (key TEXT PRIMARY KEY, value TEXT) WITHOUT ROWID; BEGIN`);
  const get = database.prepare('SELECT value FROM map WHERE key = ?');
  const set = database.prepare('INSERT OR REPLACE INTO map VALUES (?, ?)');
  const remove = database.prepare('DELETE FROM map WHERE key = ?');
  return {
    get: (key) => get.get(key)?.value?.toString(),
    set: (key, value) => void set.run(key, value),
    delete: (key) => void remove.run(key),
    *values() {
      const all = database.prepare('SELECT value FROM map');
      for (const { value } of all.iterate()) yield String(value);
    },
    close: () => database.close(),
  };
}
