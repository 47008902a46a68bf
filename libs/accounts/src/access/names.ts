import { composedLine, displayName, without } from '@grantlog/input';
import type { z } from 'zod';

// Normalising can make a text many times longer, and the key is indexed.
const MAX_KEY_LENGTH = 400;

/**
 * The name of a group or a role as names are compared. Spellings that a reader takes for one name
 * share a key: they differ only in case, width, composition, spacing or invisible characters.
 */
export function nameKey(name: string): string {
  const visible = name.replace(/\p{Default_Ignorable_Code_Point}/gu, '').normalize('NFKD');
  // By way of upper case, which alone takes ß to SS. Lower case has a second sigma, for a word's end.
  const folded = visible.toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ');
  return folded.normalize('NFKC').replace(/\s+/g, ' ').trim();
}

function nameProblem(name: string): string | undefined {
  const { length } = nameKey(name);
  if (length === 0) return 'must have a visible character';
  return length > MAX_KEY_LENGTH ? 'is too long' : undefined;
}

export const accessName: z.ZodString = displayName.check(without(nameProblem));

export const accessDescription: z.ZodString = composedLine(300);
