// Imports nothing, so that a browser can load it alone.

const MAX_JSON_DEPTH = 8;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether Postgres can hold the text as it is. */
export function isStorable(text: string): boolean {
  return text.isWellFormed() && !text.includes('\0');
}

/** Why a value cannot be stored and read back unchanged, if it cannot. */
export function jsonProblem(value: unknown, depth = 0): string | undefined {
  if (depth > MAX_JSON_DEPTH) return `must not be nested over ${MAX_JSON_DEPTH} deep`;
  if (value === null || typeof value === 'boolean') return undefined;
  if (typeof value === 'string') {
    return isStorable(value) ? undefined : 'must be valid Unicode with no NUL';
  }
  if (typeof value === 'number') {
    const exact = Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    return exact ? undefined : 'holds a number too large to keep exactly: send it as text';
  }
  if (typeof value !== 'object') return 'must be JSON';
  if (Object.hasOwn(value, '__proto__')) return 'must not have a member named __proto__';
  for (const part of Array.isArray(value) ? value : Object.entries(value).flat()) {
    const problem = jsonProblem(part, depth + 1);
    if (problem) return problem;
  }
  return undefined;
}
