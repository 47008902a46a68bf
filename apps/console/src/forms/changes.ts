import { sentence, type Failure } from '../api/failure.ts';

export function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

/** Takes the named fields of an object, as a form's saved values. */
export function pick<T extends object, Name extends keyof T & string>(
  object: T,
  ...names: Name[]
): Pick<T, Name> {
  // TypeScript has no type for an object that is built from its entries.
  return Object.fromEntries(names.map((name) => [name, object[name]])) as Pick<T, Name>;
}

/** The edits that differ from what is saved. Only these are sent, so no form undoes another. */
export function changedOf<Values extends object>(
  saved: Values,
  edits: Partial<Values>,
): Partial<Values> {
  const changed: Partial<Values> = {};
  for (const name in edits) {
    if (!isSame(edits[name], saved[name])) changed[name] = edits[name];
  }
  return changed;
}

/** The changed fields that hold a list or an object, each of which is sent whole. */
export function sentWhole<Values extends object>(
  changed: Partial<Values>,
): (keyof Values & string)[] {
  const names: (keyof Values & string)[] = [];
  for (const name in changed) {
    if (typeof changed[name] === 'object' && changed[name] !== null) names.push(name);
  }
  return names;
}

/** Which of a form's fields a failure is about, and what to say beside it. */
export function placeOf(
  { field, message }: Failure,
  names: readonly string[],
): { name: string; message: string } | undefined {
  const path = field?.split('.') ?? [];
  const name = path.find((step) => names.includes(step));
  if (name === undefined) return undefined;
  if (!message.startsWith(`${field} `)) return { name, message: sentence(message) };
  const [first, ...rest] = path.slice(path.indexOf(name) + 1);
  const entry = first && /^\d+$/.test(first) ? `entry ${Number(first) + 1}` : first;
  const subject = [entry, rest.join('.')].filter(Boolean).join(': ') || 'this';
  return { name, message: sentence(subject + message.slice(path.join('.').length)) };
}
