import { decodeText } from '@grantlog/runtime';
import { isAlias, isMap, isNode, isPair, isScalar, isSeq } from 'yaml';
import { LineCounter, parseDocument, visit } from 'yaml';
import type { Document, ErrorCode, Scalar } from 'yaml';
import { expand, hideBraces, showBraces, VariableError, type Environment } from './variables.ts';

export interface ConfigurationFile {
  content: unknown;
  /** `name:line:column` of a path such as `clients.0.name`, or of the nearest thing around it. */
  placeOf(path: string): string;
}

const PLAIN_WORDS: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'a second document starts here',
  MULTILINE_IMPLICIT_KEY:
    'this line is not `name: value` with an ordinary space after the colon. A comment starts with #',
};

function offsetOf(document: Document, node: unknown, path: string): number | undefined {
  if (isAlias(node)) return offsetOf(document, node.resolve(document), path);
  const children: [name: string, label: unknown, value: unknown][] = [];
  if (isSeq(node)) node.items.forEach((item, index) => children.push([String(index), item, item]));
  if (isMap(node)) node.items.forEach(({ key, value }) => children.push([String(key), key, value]));
  const [name, label, value] = children.find(([key]) => `${path}.`.startsWith(`${key}.`)) ?? [];
  if (name === undefined || !isNode(label)) return undefined;
  return offsetOf(document, value, path.slice(name.length + 1)) ?? label.range?.[0];
}

/** Values that would reach the server as null, and so quietly become their defaults. */
function scalarProblem({ value, comment, source }: Scalar): string | undefined {
  if (typeof value === 'number' && !Number.isFinite(value))
    return `${source} is not a usable number`;
  if (value === null && source === '' && /^(?:[\da-f]{3}){1,2}\b/i.test(comment ?? '')) {
    return 'a # starts a comment here. Put the colour in quotes';
  }
  return undefined;
}

/**
 * Reads YAML, of which JSON is a part. Throws an error that starts with the mistake's place. With an
 * `environment`, variables are replaced after parsing, so that none can change the file's structure.
 * A value that is among the `stored` texts stays as it is if its variable is not set.
 */
export function parseConfigurationFile(
  name: string,
  bytes: Buffer,
  environment?: Environment,
  stored: ReadonlySet<string> = new Set(),
): ConfigurationFile {
  const lines = new LineCounter();
  const document = parseDocument(hideBraces(decodeText(name, bytes)), {
    lineCounter: lines,
    prettyErrors: false,
    merge: true,
    stringKeys: true,
  });
  const place = (offset = 0): string => {
    const { line, col } = lines.linePos(offset);
    return `${name}:${Math.max(line, 1)}:${Math.max(col, 1)}`;
  };
  function refuse(offset: number | undefined, problem: string): never {
    throw new Error(`${place(offset)}: ${showBraces(problem)}`);
  }

  const [mistake] = [...document.errors, ...document.warnings];
  if (mistake) refuse(mistake.pos[0], PLAIN_WORDS[mistake.code] ?? mistake.message);
  if (!isMap(document.contents)) {
    refuse(document.contents?.range[0], 'the file must be a map with tenant, apis or clients');
  }
  visit(document, (role, node, parents) => {
    if (isScalar(node) && typeof node.value === 'string') {
      const parent = parents.at(-1);
      const field = isPair(parent) ? String(parent.key) : '';
      const text = showBraces(node.value);
      try {
        node.value = environment && role !== 'key' ? expand(text, field, environment) : text;
      } catch (error) {
        if (!(error instanceof VariableError)) throw error;
        if (!stored.has(text))
          throw new VariableError(`${place(node.range?.[0])}: ${error.message}`);
        node.value = text;
      }
    }
    const problem = isScalar(node) ? scalarProblem(node) : undefined;
    if (isScalar(node) && problem) refuse(node.range?.[0], problem);
    if (isAlias(node) && !node.resolve(document)) {
      refuse(node.range?.[0], `no anchor &${node.source} comes before this alias`);
    }
  });
  try {
    // An alias inside its own anchor would otherwise fail only when the request is sent.
    const content: unknown = JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: 5000 })));
    return { content, placeOf: (path) => place(offsetOf(document, document.contents, path)) };
  } catch {
    return refuse(0, 'the aliases are circular, too many, or merge something that is not a map');
  }
}
