import { useEffect, useState } from 'react';
import { useViewer } from '../session/viewer.ts';
import { changeCount, client } from './client.ts';

const LOOK_UPS = {
  user: { argument: 'id', type: 'ID', fields: 'name email username' },
  client: { argument: 'id', type: 'ID', fields: 'name' },
  group: { argument: 'id', type: 'ID', fields: 'name' },
  role: { argument: 'id', type: 'ID', fields: 'name' },
  api: { argument: 'resource', type: 'String', fields: 'name' },
};

export type Kind = keyof typeof LOOK_UPS;

// The API's limit on aliases.
const BATCH_SIZE = 30;

interface Named {
  name: string | null;
  email?: string;
  username?: string | null;
}

/** What to call a user, or anything else that has a name. */
export function nameOf({ name, email, username }: Named): string | undefined {
  return name || email || username || undefined;
}

interface Wanted {
  kind: Kind;
  id: string;
  resolve: (name: string | undefined) => void;
}

const waiting: Wanted[] = [];
const known = new Map<string, Promise<string | undefined>>();
changeCount.subscribe(() => known.clear());

async function ask(batch: Wanted[]): Promise<void> {
  const declared = batch.map(({ kind }, index) => `$n${index}: ${LOOK_UPS[kind].type}!`);
  const selected = batch.map(({ kind }, index) => {
    const { argument, fields } = LOOK_UPS[kind];
    return `n${index}: ${kind}(${argument}: $n${index}) { ${fields} }`;
  });
  const { data, error } = await client.query<Record<string, Named | null>>(
    `query Names(${declared.join(', ')}) { ${selected.join(' ')} }`,
    Object.fromEntries(batch.map(({ id }, index) => [`n${index}`, id])),
  );
  if (error) known.clear();
  for (const [index, { id, resolve }] of batch.entries()) {
    const found = data?.[`n${index}`];
    resolve(found ? (nameOf(found) ?? id) : undefined);
  }
}

function askForWaiting(): void {
  while (waiting.length > 0) void ask(waiting.splice(0, BATCH_SIZE));
}

function lookUp(kind: Kind, id: string): Promise<string | undefined> {
  const key = `${kind}/${id}`;
  const name =
    known.get(key) ??
    new Promise<string | undefined>((resolve) => {
      if (waiting.push({ kind, id, resolve }) === 1) setTimeout(askForWaiting);
    });
  known.set(key, name);
  return name;
}

/**
 * The names of objects by their ids. All that a page asks for at once share a request. An id is
 * left out while it loads, if its object is gone, and for a role that may not read it.
 */
export function useNames(kind: Kind, ids: readonly string[]): ReadonlyMap<string, string> {
  const { canRead } = useViewer();
  const [names, setNames] = useState<ReadonlyMap<string, string>>(new Map());
  // No id holds a line break.
  const wanted = ids.join('\n');

  useEffect(() => {
    if (!canRead || !wanted) return;
    let current = true;
    const entries = wanted.split('\n').map(async (id) => {
      const name = await lookUp(kind, id);
      return name === undefined ? [] : [[id, name] as const];
    });
    void Promise.all(entries).then((found) => current && setNames(new Map(found.flat())));
    return () => {
      current = false;
    };
  }, [canRead, kind, wanted]);

  return names;
}
