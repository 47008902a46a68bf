import { isRecord } from '@grantlog/input/json';
import { jsonParser, type Token } from 'stream-json/core/parser.js';
import { valueBuilder, type ValueBuilder } from './json-value.ts';
import { BadFile, MAX_ROW_LENGTH, ROW_TOO_LONG, type FileRecord } from './record.ts';
import { linesOf } from './text.ts';

const USER_LISTS = ['users', 'federatedUsers'];
// A realm can hold a theme or a script as one text.
const PARSER = {
  streamValues: false,
  jsonStreaming: true,
  maxDepth: 200,
  maxPackedLength: 2 ** 23,
};

/** An object at the top, or in a list at the top: a user, unless it turns out to hold users. */
interface Outer {
  builder: ValueBuilder;
  line: number;
  /** The name of the member that is being read. */
  key?: string;
  holdsUsers?: boolean;
  realm?: string;
}

interface UserFinder {
  /** The users that end in a piece of text, which lies within one line. */
  read(piece: string, line: number): FileRecord[];
  isWhole(): boolean;
}

function recordOf({ value, problem }: ValueBuilder, line: number, realm?: string): FileRecord {
  if (problem) return { line, problem };
  return isRecord(value) ? { line, fields: value, realm } : { line, problem: 'it is no object' };
}

function userFinder(chosenRealm: string | undefined): UserFinder {
  const parse = jsonParser(PARSER);
  let inTopList = false;
  let outer: Outer | undefined;
  let inUsers = false;
  let user: { builder: ValueBuilder; line: number } | undefined;

  function inUserList(token: Token, line: number): FileRecord | undefined {
    inUsers = Boolean(user) || token.name !== 'endArray';
    if (!inUsers) return undefined;
    user ??= { builder: valueBuilder(), line };
    user.builder.add(token);
    if (user.builder.depth > 0) return undefined;
    const record = recordOf(user.builder, user.line, outer?.realm);
    user = undefined;
    return record;
  }

  function inOuter(open: Outer, token: Token, line: number): FileRecord | undefined {
    if (open.builder.depth === 1) {
      if (token.name === 'keyValue') open.key = token.value;
      if (token.name === 'stringValue' && open.key === 'realm') open.realm = token.value;
      if (token.name === 'startArray' && USER_LISTS.includes(open.key ?? '')) {
        if (inTopList && open.realm !== undefined && chosenRealm === undefined) {
          throw new BadFile('it is a list of realms. Choose one with --realm', line);
        }
        open.holdsUsers = inUsers = true;
        return undefined;
      }
      // What every realm has, and no user.
      if (open.key === 'sslRequired') open.holdsUsers = true;
    }
    open.builder.add(token);
    if (open.builder.depth > 0) return undefined;
    outer = undefined;
    const record = recordOf(open.builder, open.line);
    if (!open.holdsUsers) return record;
    const isUser = 'fields' in record && ('email' in record.fields || 'username' in record.fields);
    return isUser ? { line: open.line, problem: 'a user cannot hold a list of users' } : undefined;
  }

  function take(token: Token, line: number): FileRecord | undefined {
    if (inUsers) return inUserList(token, line);
    if (!outer && token.name === (inTopList ? 'endArray' : 'startArray')) {
      inTopList = !inTopList;
      return undefined;
    }
    return inOuter((outer ??= { builder: valueBuilder(), line }), token, line);
  }

  function tokensOf(piece: string, line: number): Token[] {
    try {
      const tokens = parse(piece);
      return typeof tokens === 'symbol' ? [] : tokens.values;
    } catch (error) {
      if (error instanceof RangeError) throw new BadFile('a value is too long or too deep', line);
      const expected = /\b(?:unexpected token|expected) .*/.exec(String(error))?.[0];
      throw new BadFile(`it is not valid JSON${expected ? `: ${expected}` : ''}`, line);
    }
  }

  return {
    read: (piece, line) => tokensOf(piece, line).flatMap((token) => take(token, line) ?? []),
    isWhole: () => !outer && !inTopList,
  };
}

/** The users of a list, of an object with `users`, or of a list of such objects. */
export async function* jsonRecords(
  text: AsyncIterable<string>,
  realm: string | undefined,
): AsyncGenerator<FileRecord> {
  const finder = userFinder(realm);
  let line = 1;
  let ordinal = 0;
  let lastLine = 0;
  for await (const chunk of text) {
    // Small pieces give each user their line, and lose none that come before a mistake.
    for (const piece of chunk.split(/(?<=[\n}])/)) {
      for (const record of finder.read(piece, line)) {
        ordinal++;
        yield record.line === lastLine ? { ...record, ordinal } : record;
        lastLine = record.line;
      }
      if (piece.endsWith('\n')) line++;
    }
  }
  // The parser waits for more text before it gives up on a short word.
  finder.read(' '.repeat(32), line);
  if (!finder.isWhole()) throw new BadFile('the file ends in the middle of its JSON', line);
}

function recordsOfLine(text: string, line: number, realm: string | undefined): FileRecord[] {
  if (text.length > MAX_ROW_LENGTH) return [{ line, problem: ROW_TOO_LONG }];
  const json = text.trim().replace(/,$/, '');
  if (!json) return [];
  try {
    const finder = userFinder(realm);
    const records = finder.read(json, line);
    if (finder.isWhole() && /[}\]]$/.test(json)) return records;
    return [{ line, problem: 'it is not a whole JSON object' }];
  } catch (error) {
    if (error instanceof BadFile) return [{ line, problem: error.message }];
    throw error;
  }
}

/** Each line stands alone, so a broken one costs no other. */
export async function* jsonLineRecords(
  text: AsyncIterable<string>,
  realm: string | undefined,
): AsyncGenerator<FileRecord> {
  let line = 0;
  for await (const each of linesOf(text)) yield* recordsOfLine(each, ++line, realm);
}
