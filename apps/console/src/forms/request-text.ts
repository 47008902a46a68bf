import type { AnyVariables, TypedDocumentNode } from 'urql';

export interface GraphqlRequest {
  document: Pick<TypedDocumentNode, 'kind' | 'definitions'>;
  variables: AnyVariables;
}

const SECRET_NAME = /(secret|password|hash|token|key)$/i;
const PASSWORD_IN_URL = /^([a-z][a-z\d+.-]*:\/\/[^/:]*:)[^/]*@/i;
const MASK = '********';

/** Variables as they may be shown or pasted into a ticket. */
export function masked(value: unknown, name = ''): unknown {
  if (typeof value === 'string') {
    return value && SECRET_NAME.test(name) ? MASK : value.replace(PASSWORD_IN_URL, `$1${MASK}@`);
  }
  if (Array.isArray(value)) return value.map((entry) => masked(entry, name));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, masked(inner, key)]));
}

/** Takes away the indentation that an operation has in the source. */
export function dedented(text: string): string {
  const lines = text.split('\n').filter((line) => line.trim());
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent)).join('\n');
}

/** One word for a POSIX shell, in which nothing is expanded. */
export function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

export function curlOf(
  url: string,
  keyVariable: string,
  query: string,
  variables: unknown,
): string {
  return [
    `curl -sS ${shellQuoted(url)}`,
    `-H "Authorization: Bearer $${keyVariable}"`,
    `-H 'Content-Type: application/json'`,
    `-d ${shellQuoted(JSON.stringify({ query: query.replace(/\s+/g, ' '), variables }))}`,
  ].join(' \\\n  ');
}
