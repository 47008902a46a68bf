import { InputError, isRecord, parseFields } from '@grantlog/input';
import { z } from 'zod';
import { parseMembershipNames, type MembershipNames } from '../access/memberships.ts';
import { parseUserFields, type NewUser } from './new-user.ts';

export const MAX_BATCH_ROWS = 1000;
// Each costs a slow hash.
const MAX_PLAIN_PASSWORDS = 50;

const anyObject = z.looseObject({});

/** A user from another server, with their groups and their own roles by name. */
export type ImportRow = NewUser & MembershipNames;

function parseRow(input: unknown): ImportRow | InputError {
  try {
    const { groups, roles, ...fields } = parseFields(anyObject, input);
    return { ...parseUserFields(fields), ...parseMembershipNames({ groups, roles }) };
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Each row, or what is wrong with it. Only a batch that is over a limit is refused as a whole. */
export function parseImportBatch(input: unknown): (ImportRow | InputError)[] {
  if (!Array.isArray(input)) throw new InputError('users', 'must be a list');
  if (input.length > MAX_BATCH_ROWS) {
    throw new InputError('users', `must have at most ${MAX_BATCH_ROWS} entries`);
  }
  const plain = input.filter((row) => isRecord(row) && typeof row.password === 'string');
  if (plain.length > MAX_PLAIN_PASSWORDS) {
    throw new InputError('users', `must have at most ${MAX_PLAIN_PASSWORDS} plain passwords`);
  }
  return input.map(parseRow);
}
