import { typedFields } from '@grantlog/tenancy';

export type Environment = Readonly<Record<string, string | undefined>>;

// Dollar signs count only right before a reference, so that others need no escape.
const REFERENCE = /(?<!\$)(\$+)(\{([A-Za-z_]\w*)(?::-([^{}"\n]*))?\})/g;
// These would be sent to the server as settings, and printed.
const OWN_KEY = /^GRANTLOG_\w*KEY/;
// Noncharacters, which Unicode reserves for a program's own use.
const [OPEN, CLOSE] = ['\ufdd0', '\ufdd1'];

const TYPED = typedFields();

export class VariableError extends Error {}

/** In `[${URL}]` YAML would take the braces for a map. Their stand-ins keep every column. */
export function hideBraces(text: string): string {
  return text.replace(REFERENCE, (found) => found.replace('{', OPEN).replace('}', CLOSE));
}

export function showBraces(text: string): string {
  return text.replaceAll(OPEN, '{').replaceAll(CLOSE, '}');
}

function valueOf(environment: Environment, name: string, fallback: string | undefined): string {
  if (OWN_KEY.test(name)) throw new VariableError(`${name} is a key, and must stay out of a file`);
  const value = Object.hasOwn(environment, name) ? environment[name] : undefined;
  if (fallback !== undefined && !value) return fallback;
  if (value !== undefined) return value;
  throw new VariableError(
    `the environment variable ${name} is not set. To keep such text as it is, double its $ or use --literal`,
  );
}

/**
 * A value of the file with its variables replaced. It stays text, unless it is in a field that
 * takes a number or a boolean and spells one.
 */
export function expand(
  text: string,
  field: string,
  environment: Environment,
): string | number | boolean {
  const expanded = text.replace(
    REFERENCE,
    (_, dollars: string, braces: string, name: string, fallback: string | undefined) =>
      '$'.repeat(Math.floor(dollars.length / 2)) +
      (dollars.length % 2 === 0 ? braces : valueOf(environment, name, fallback)),
  );
  const type = expanded === text ? undefined : TYPED.get(field);
  if (type === 'number' && /^-?\d{1,15}$/.test(expanded)) return Number(expanded);
  if (type === 'boolean' && /^(?:true|false)$/i.test(expanded)) return /^t/i.test(expanded);
  return expanded;
}

/** A document whose text `expand` gives back as it is. */
export function escapeVariables(document: object): unknown {
  const escape = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? value.replace(REFERENCE, '$1$1$2') : value;
  return JSON.parse(JSON.stringify(document, escape));
}

/** Every text in a document. */
export function textsOf(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsOf) : [];
}
