import { z } from 'zod';
import { isRecord, isStorable, jsonProblem } from './json.ts';

/** A check from a function that says what is wrong, if anything is. */
export function without<T>(problemWith: (value: T) => string | undefined): z.core.$ZodCheck<T> {
  return z.superRefine((value: T, context) => {
    const message = problemWith(value);
    if (message) context.addIssue({ code: 'custom', message });
  });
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

/** A JSON object of any shape that can be stored and read back unchanged. */
export function jsonObject(maxBytes: number): z.ZodType<Record<string, unknown>> {
  return z.custom<Record<string, unknown>>(isRecord, 'must be an object').check(
    without((value) => {
      const problem = jsonProblem(value);
      if (problem || Buffer.byteLength(JSON.stringify(value)) <= maxBytes) return problem;
      return `must be at most ${maxBytes} bytes of JSON`;
    }),
  );
}
