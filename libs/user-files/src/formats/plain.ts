import { jsonProblem } from '@grantlog/input/json';
import type { Note } from '../notes.ts';
import { BadRow, MAX_ROW_LENGTH, type Fields } from '../reading/record.ts';
import { jsonBytes, type UserRow } from '../entry.ts';
import { isUnclear, targetOf, type Columns } from './columns.ts';
import { booleanOf, disabledOf, isEmpty, namesOf, objectOf } from './values.ts';
import { passwordOf, textOf } from './values.ts';

const STATES = ['disabled', 'enabled', 'status'];

/** What the options say about reading a user. */
export interface PlainReading {
  columns: Columns;
  listSeparator?: string | undefined;
  note: Note;
}

function partOf(name: string, value: unknown, target: string, reading: PlainReading): UserRow {
  if (STATES.includes(target)) return { disabled: disabledOf(name, value, target) };
  if (target === 'emailVerified') return { emailVerified: booleanOf(name, value) };
  if (target === 'claims') return { claims: objectOf(name, value) };
  if (target === 'groups' || target === 'roles') {
    return { [target]: namesOf(name, value, reading.listSeparator) };
  }
  if (target === 'password' || target === 'plainPassword') {
    return { password: passwordOf(name, value, target === 'plainPassword') };
  }
  const text = textOf(name, value);
  if (target === 'id' && text !== String(value)) reading.note('paddedId');
  return { [target]: text };
}

function claimOf(name: string, value: unknown, target: string): unknown {
  if (target === 'claims.phone_number_verified') return booleanOf(name, value);
  return typeof value === 'string' ? value.trim() : value;
}

/** Claims that had columns of their own join the others, and give a name to a user with none. */
function withClaims(user: UserRow, own: Fields, { columns, note }: PlainReading): UserRow {
  const kept = Object.entries({ ...user.claims, ...own }).filter(([name]) => {
    if (name in own && (user.claims?.[name] ?? own[name]) !== own[name])
      note('unusableClaim', name);
    if (columns.size === 0 || targetOf(`claims.${name}`, columns) !== 'ignored') return true;
    note('ignoredField', `claims.${name}`);
    return false;
  });
  if (kept.length === 0) return { ...user, claims: undefined };
  const claims = Object.fromEntries(kept);
  // The API refuses a whole batch for a value that is nested too deep.
  const problem = jsonProblem(claims);
  if (problem) throw new BadRow(`claims ${problem}`);
  if (jsonBytes(claims) > MAX_ROW_LENGTH) {
    throw new BadRow(`claims must be at most ${MAX_ROW_LENGTH} bytes of JSON`);
  }
  const name = [own.given_name, own.family_name].filter((part) => typeof part === 'string');
  return { ...user, name: user.name ?? (name.join(' ') || undefined), claims };
}

/** A user from fields with any of the known spellings. */
export function plainUser(fields: Fields, reading: PlainReading): UserRow {
  const user: UserRow = {};
  const ownClaims = new Map<string, unknown>();
  const sources = new Map<string, { name: string; value: unknown }>();
  function refuseSecond(field: string, name: string, value: unknown): void {
    const first = sources.get(field) ?? { name, value };
    sources.set(field, first);
    if (first.value === value) return;
    throw new BadRow(`${first.name} and ${name} disagree. Drop one, as in --ignore "${name}"`);
  }

  for (const [name, value] of Object.entries(fields)) {
    const target = targetOf(name, reading.columns);
    // An empty box under "enabled" may well mean no.
    if (isEmpty(value) && target !== 'enabled' && target !== 'status') continue;
    if (target === undefined) {
      if (isUnclear(name)) {
        throw new BadRow(
          `${name} is unclear. Give --column "${name}=<field>" or --ignore "${name}"`,
        );
      }
      reading.note('unknownField', name);
    } else if (target.startsWith('claims.')) {
      const claim = claimOf(name, value, target);
      refuseSecond(target, name, claim);
      ownClaims.set(target.slice('claims.'.length), claim);
    } else if (target !== 'ignored') {
      const part = partOf(name, value, target, reading);
      for (const [field, given] of Object.entries(part)) refuseSecond(field, name, given);
      Object.assign(user, part);
    }
  }
  return withClaims(user, Object.fromEntries(ownClaims), reading);
}

export function withoutIgnored(fields: Fields, { columns, note }: PlainReading): Fields {
  if (columns.size === 0) return fields;
  const kept = Object.entries(fields).filter(([name, value]) => {
    const ignored = targetOf(name, columns) === 'ignored';
    if (ignored && !isEmpty(value)) note('ignoredField', name);
    return !ignored;
  });
  return Object.fromEntries(kept);
}
