import { atLeast, peek } from './peek.ts';
import { textOf } from './text.ts';

const HEAD_LENGTH = 32 * 1024;

export type Syntax = 'csv' | 'json' | 'jsonl';

/** A file's text, and its first lines, from which its kind is told. */
export async function openText(
  bytes: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
): Promise<{ text: AsyncIterable<string>; lines: string[] }> {
  const { head, failure, all } = await peek(textOf(bytes, encoding), atLeast(HEAD_LENGTH));
  const lines = head.join('').split('\n');
  if (failure && lines.length === 1) throw failure;
  return { text: all, lines };
}

export function syntaxOf(lines: string[]): Syntax {
  const [first = '', second = ''] = lines.map((line) => line.trim()).filter(Boolean);
  if (/^\[\s*(?:[{[\]"]|null|$)/.test(first)) return 'json';
  const isWhole = (line: string): boolean => line.startsWith('{') && line.endsWith('}');
  // In JSON Lines, the first line too can be broken.
  if (second && (isWhole(first) || (isWhole(second) && !/[[{]$/.test(first)))) return 'jsonl';
  // Under a comment or a code fence, so that the error is about that line.
  if (/^(?:\/[/*]|```)/.test(first) && /^[[{]/.test(second)) return 'json';
  // An export of no users can be an empty file.
  return !first || first.startsWith('{') ? 'json' : 'csv';
}
