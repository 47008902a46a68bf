import { isRecord } from '@grantlog/input/json';
import type { Token } from 'stream-json/core/parser.js';
import { MAX_ROW_LENGTH, ROW_TOO_LONG, type Fields } from './record.ts';

const MAX_DEPTH = 20;

/** Builds one JSON value from its tokens. Past a limit it keeps nothing more, and only counts. */
export interface ValueBuilder {
  add(token: Token): void;
  /** How many objects and lists are open. */
  depth: number;
  value?: unknown;
  problem?: string;
}

function valueOf(token: Token): unknown {
  if (token.name === 'startObject') return {};
  if (token.name === 'startArray') return [];
  if (token.name === 'numberValue') return Number(token.value);
  return 'value' in token ? token.value : undefined;
}

export function valueBuilder(): ValueBuilder {
  const open: (Fields | unknown[])[] = [];
  let key = '';
  let length = 0;
  const builder: ValueBuilder = {
    depth: 0,
    add(token) {
      const closes = token.name === 'endObject' || token.name === 'endArray';
      if (token.name === 'startObject' || token.name === 'startArray') builder.depth++;
      if (closes) builder.depth--;
      length += 'value' in token ? String(token.value).length + 1 : 1;
      if (length > MAX_ROW_LENGTH) builder.problem ??= ROW_TOO_LONG;
      if (builder.depth > MAX_DEPTH) builder.problem ??= `the row is nested over ${MAX_DEPTH} deep`;
      if (builder.problem) return;
      if (closes) open.pop();
      else if (token.name === 'keyValue') key = token.value;
      else place(valueOf(token));
    },
  };
  function place(value: unknown): void {
    const parent = open.at(-1);
    if (!parent) builder.value = value;
    else if (Array.isArray(parent)) parent.push(value);
    else if (key === '__proto__') builder.problem = 'no field may be named __proto__';
    // Parsers disagree on which of the two counts (RFC 8259 §4).
    else if (Object.hasOwn(parent, key)) builder.problem = `the field "${key}" is there twice`;
    else parent[key] = value;
    if (Array.isArray(value) || isRecord(value)) open.push(value);
  }
  return builder;
}
