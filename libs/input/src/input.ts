import type { z } from 'zod';
import { isRecord } from './json.ts';

/** A value that a tenant or a client sent, and that cannot be taken. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** The path to the value, such as `redirectUris.0`. Empty for the input as a whole. */
  readonly field: string;
  readonly problem: string;
  readonly code: 'BAD_USER_INPUT' | 'NOT_FOUND' | 'CONFLICT';

  constructor(field: string, problem: string, code: InputError['code'] = 'BAD_USER_INPUT') {
    super(`${field || 'The request'} ${problem}`);
    this.field = field;
    this.problem = problem;
    this.code = code;
  }

  /** The same error, for an input that lies at `path` inside a larger one. */
  under(path: string): InputError {
    return new InputError(this.field ? `${path}.${this.field}` : path, this.problem, this.code);
  }
}

const TYPE_NAMES: Partial<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  object: 'an object',
  record: 'an object',
  string: 'text',
};
const UNITS: Partial<Record<string, string>> = { array: ' entries', string: ' characters' };

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined || issue.input === null) return 'is required';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    case 'unrecognized_keys':
      return 'is not a known field';
    case 'too_big': {
      const unit = UNITS[issue.origin];
      return `must ${unit ? 'have' : 'be'} at most ${issue.maximum}${unit ?? ''}`;
    }
    case 'too_small': {
      const unit = UNITS[issue.origin];
      if (unit && issue.minimum === 1) return 'must not be empty';
      return `must ${unit ? 'have' : 'be'} at least ${issue.minimum}${unit ?? ''}`;
    }
    default:
      return undefined;
  }
}

/** Throws an `InputError` for the first mistake. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input, { error: describe });
  if (result.success) return result.data;
  // A misspelt name also makes the right one go missing, and is the more useful to hear of.
  const unknown = result.error.issues.find((issue) => issue.code === 'unrecognized_keys');
  const issue = unknown ?? result.error.issues[0];
  const path = [...(issue?.path ?? []), ...(unknown?.keys.slice(0, 1) ?? [])];
  const field = path.map((part) => String(part).slice(0, 100)).join('.');
  throw new InputError(field, issue?.message ?? 'is not valid');
}

/**
 * Lays a change over what is stored. A field that is absent stays, and one that is null goes back
 * to its default. The `groups` are changed field by field in the same way.
 */
export function patched(current: object, patch: unknown, groups: readonly string[] = []): unknown {
  if (!isRecord(patch)) return patch;
  const fields = new Map<string, unknown>(Object.entries(current));
  for (const [name, value] of Object.entries(patch)) {
    const stored = fields.get(name);
    if (value === null) fields.delete(name);
    else if (value === undefined) continue;
    else if (groups.includes(name))
      fields.set(name, patched(isRecord(stored) ? stored : {}, value));
    else fields.set(name, value);
  }
  return Object.fromEntries(fields);
}

/** For input with nothing stored behind it, where null means the same as absent. */
export function parseFields<T>(schema: z.ZodType<T>, input: unknown): T {
  return parseInput(schema, patched({}, input));
}

function canonical(value: unknown): string | undefined {
  return JSON.stringify(value, (_, part: unknown) =>
    isRecord(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}

/** The names of the fields that differ, whatever the order of keys. */
export function changedFields(before: object, after: object): string[] {
  const old = new Map(Object.entries(before));
  const next = new Map(Object.entries(after));
  const names = new Set([...next.keys(), ...old.keys()]);
  return [...names].filter((name) => canonical(old.get(name)) !== canonical(next.get(name)));
}
