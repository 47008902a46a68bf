import { useEffect, useState } from 'react';
import { useViewer } from '../session/viewer.ts';
import { changeCount, client } from './client.ts';

const LOOK_UPS = {
  user: { argument: 'id', type: 'ID', fields: 'name email username' },
  client: { argument: 'id', type: 'ID', fields: 'name' },
  group: { argument: 'id', type: 'ID', fields: 'name' },
  role: { argument: 'id', type: 'ID', fields: 'name' },
  api: { argument: 'resource', type: 'String', fields: 'name' },
  apiKey: { argument: 'id', type: 'ID', fields: 'name' },
  webhook: { argument: 'id', type: 'ID', fields: 'url' },
  invitation: { argument: 'id', type: 'ID', fields: 'name email' },
};

export type NamedKind = keyof typeof LOOK_UPS;

/** Those that can be searched for, and have a page each. */
export type Kind = Exclude<NamedKind, 'apiKey' | 'webhook' | 'invitation'>;

/** Null if the object is gone, and undefined if that is not known. */
type Name = string | null | undefined;

// The API's limit on aliases.
const BATCH_SIZE = 30;

interface Named {
  name?: string | null;
  url?: string;
  email?: string;
  username?: string | null;
}

/** What to call a user, or anything else that has a name. */
export function nameOf({ name, email, username, url }: Named): string | undefined {
  return name || email || username || url || undefined;
}

interface Wanted {
  kind: NamedKind;
  id: string;
  resolve: (name: Name) => void;
}

const waiting: Wanted[] = [];
const known = new Map<string, Promise<Name>>();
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
    resolve(found ? (nameOf(found) ?? id) : error ? undefined : null);
  }
}

function askForWaiting(): void {
  while (waiting.length > 0) void ask(waiting.splice(0, BATCH_SIZE));
}

function lookUp(kind: NamedKind, id: string): Promise<Name> {
  const key = `${kind}/${id}`;
  const name =
    known.get(key) ??
    new Promise<Name>((resolve) => {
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
      return name ? [[id, name] as const] : [];
    });
    void Promise.all(entries).then((found) => current && setNames(new Map(found.flat())));
    return () => {
      current = false;
    };
  }, [canRead, kind, wanted]);

  return names;
}

/** One name, for a place that says so when the object is gone. It shares the requests above. */
export function useName(kind: NamedKind, id: string): Name {
  const { canRead } = useViewer();
  const [found, setFound] = useState<{ key: string; name: Name }>();
  const key = `${kind}/${id}`;

  useEffect(() => {
    if (!canRead) return;
    let current = true;
    void lookUp(kind, id).then((name) => current && setFound({ key, name }));
    return () => {
      current = false;
    };
  }, [canRead, kind, id, key]);

  return found?.key === key ? found.name : undefined;
}
