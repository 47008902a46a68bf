import { isRecord } from '@grantlog/input/json';
import { BadRow, type Fields } from '../reading/record.ts';

const MAX_QUOTED_LENGTH = 7;

const words = (text: string): Set<string> => new Set(text.split(' '));
// With what spreadsheets write in other languages.
const YES = words('true t yes y 1 on wahr vrai verdadero vero waar verdadeiro ja oui sí si 是');
const NO = words('false f no n 0 off falsch faux falso onwaar nein nee non 否');
const ENABLED = words('active enabled');
const DISABLED = words('inactive disabled blocked suspended locked banned deactivated');

const HASH_LIKE = [
  /^(?:\w+\$)?\$[\w-]+\$.{16,}$/,
  /^(?:pbkdf2|scrypt|argon2|bcrypt|sha\d+|md5|crypt)\w*[$:].{16,}$/i,
  /^\{[\w@-]+\}.{16,}$/,
  /^(?:[\da-f]{32}|\*?[\da-f]{40}|[\da-f]{64}|[\da-f]{128})$/i,
  /^(?:[\w+/]{27}=|[\w+/]{43}=|[\w+/]{60,}={0,2})$/,
  // Django's mark of a user with no password.
  /^![a-z\d]{40}$/i,
];

export function isEmpty(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return typeof value === 'object' ? Object.keys(value ?? {}).length === 0 : value === undefined;
}

/** A value for a message, if it is too short to be a password in the wrong column. */
function quoted(name: string, value: unknown): string {
  const text = typeof value === 'object' ? '' : String(value).trim();
  return text && text.length <= MAX_QUOTED_LENGTH ? `${name} is "${text}", which` : name;
}

export function textOf(name: string, value: unknown): string {
  if (typeof value === 'string') return value.trim();
  if (Number.isSafeInteger(value)) return String(value);
  if (typeof value !== 'number') throw new BadRow(`${name} must be text`);
  throw new BadRow(`${name} is a number that JSON does not keep exactly. Put it in quotes`);
}

const wordOf = (value: unknown): string =>
  typeof value === 'object' ? '' : String(value).trim().toLowerCase().replace(/\.0$/, '');

export function booleanOf(name: string, value: unknown): boolean {
  const word = wordOf(value);
  if (YES.has(word) || NO.has(word)) return YES.has(word);
  throw new BadRow(
    `${quoted(name, value)} is neither true nor false. Fix it, or --ignore "${name}"`,
  );
}

/** Whether a user is disabled, from a column that says so, says the opposite, or holds a status. */
export function disabledOf(name: string, value: unknown, target: string): boolean {
  const word = wordOf(value);
  if (ENABLED.has(word) || DISABLED.has(word)) return DISABLED.has(word);
  if (isEmpty(value)) {
    if (target === 'disabled') return false;
    throw new BadRow(`${name} is empty. Say whether the user may sign in, or --ignore "${name}"`);
  }
  if (target !== 'status') return booleanOf(name, value) === (target === 'disabled');
  throw new BadRow(
    `${quoted(name, value)} is neither active nor disabled. ` +
      `Give --column "${name}=enabled", --column "${name}=disabled" or --ignore "${name}"`,
  );
}

/** Spaces are kept, but no sign-in form can send a line end. */
export function passwordOf(name: string, value: unknown, mayLookHashed: boolean): string {
  const text =
    typeof value === 'string' ? value.replace(/^[\r\n]+|[\r\n]{1,9}$/g, '') : textOf(name, value);
  if (mayLookHashed || !HASH_LIKE.some((pattern) => pattern.test(text.trim()))) return text;
  // Whoever has seen the hash could sign in with it.
  throw new BadRow(
    `${name} looks like a hash. Give --column "${name}=passwordHash", ` +
      `or --column "${name}=plainPassword" if it is what the user types`,
  );
}

function parsed(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new BadRow(`${name} is not valid JSON`);
  }
}

/** An object, which may be given as its JSON. */
export function objectOf(name: string, value: unknown): Fields {
  if (isEmpty(value)) return {};
  const object = typeof value === 'string' ? parsed(name, value) : value;
  if (isRecord(object)) return object;
  throw new BadRow(`${name} must be a JSON object`);
}

function split(name: string, text: string, separator: string | undefined): unknown {
  if (/^\[\s*["\]]/.test(text)) return parsed(name, text);
  if (separator) return text.split(separator);
  const found = ['|', ';', ',', '\n'].filter((each) => text.includes(each));
  // An LDAP name has commas of its own, and a database's list has brackets.
  if (found.length <= 1 && !/=.*,|^[[{]/.test(text)) return text.split(found[0] ?? '|');
  throw new BadRow(
    `${name} can be split in more than one way. Give --list-separator, or write a JSON list`,
  );
}

/** Names, from a list or from one text. */
export function namesOf(name: string, value: unknown, separator?: string): string[] {
  if (isEmpty(value)) return [];
  const list = typeof value === 'string' ? split(name, value.trim(), separator) : value;
  const entries: unknown[] = Array.isArray(list) ? list : [list];
  return entries.map((entry) => textOf(`each of ${name}`, entry)).filter(Boolean);
}

/** The objects of a list in another server's export. */
export function objectsOf(name: string, value: unknown): Fields[] {
  if (isEmpty(value)) return [];
  const list = typeof value === 'string' ? parsed(name, value) : value;
  if (Array.isArray(list) && list.every(isRecord)) return list;
  throw new BadRow(`${name} must be a list of objects`);
}
