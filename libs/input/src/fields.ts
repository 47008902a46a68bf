import { z } from 'zod';
import { isRecord } from './input.ts';

const MAX_JSON_DEPTH = 8;

/** A check from a function that says what is wrong, if anything is. */
export function without<T>(problemWith: (value: T) => string | undefined): z.core.$ZodCheck<T> {
  return z.superRefine((value: T, context) => {
    const message = problemWith(value);
    if (message) context.addIssue({ code: 'custom', message });
  });
}

/** Whether Postgres can hold the text as it is. */
export function isStorable(text: string): boolean {
  return text.isWellFormed() && !text.includes('\0');
}

function asLine(text: z.ZodString, max: number): z.ZodString {
  return (
    text
      .min(1)
      // Later steps may normalize, which takes quadratic time over a long run of marks.
      .max(max, { abort: true })
      .regex(/^[^\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]*$/u, 'must not hold control characters')
  );
}

/** One line that people read. Direction overrides could make a name pass for another. */
export function line(max: number): z.ZodString {
  return asLine(z.string().trim(), max);
}

/** A line that is the same, and as long, however an editor spells its accents. */
export function composedLine(max: number): z.ZodString {
  // No character is composed of more than four others.
  const compose = (text: string): string => (text.length > 4 * max ? text : text.normalize());
  return asLine(z.string().trim().overwrite(compose), max);
}

export function secretText(min: number): z.ZodString {
  return z.string().min(min).max(1024).refine(isStorable, 'must be valid Unicode with no NUL');
}

export function whole(min: number, max: number): z.ZodNumber {
  return z.number().min(min).max(max).int();
}

/** A list in which a repeat counts once. */
export function setOf<T>(entry: z.ZodType<T>, max: number): z.ZodType<T[]> {
  return z
    .array(entry)
    .max(max)
    .overwrite((entries) => [...new Set(entries)]);
}

export const displayName = composedLine(200);

export const futureTime = z
  .date()
  .refine((time) => time.getTime() > Date.now(), 'must be in the future')
  .refine((time) => time.getUTCFullYear() <= 9999, 'must be before the year 10000');

function jsonProblem(value: unknown, depth: number): string | undefined {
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

/** A JSON object of any shape that can be stored and read back unchanged. */
export function jsonObject(maxBytes: number): z.ZodType<Record<string, unknown>> {
  return z.custom<Record<string, unknown>>(isRecord, 'must be an object').check(
    without((value) => {
      const problem = jsonProblem(value, 0);
      if (problem || Buffer.byteLength(JSON.stringify(value)) <= maxBytes) return problem;
      return `must be at most ${maxBytes} bytes of JSON`;
    }),
  );
}
