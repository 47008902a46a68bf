import { buildSchema, isEnumType, isInputObjectType, isObjectType, parse, validate } from 'graphql';
import type { GraphQLNamedType } from 'graphql';
import { parse as parseYaml } from 'yaml';
import { blocksOf, ONBOARDING, startsFromOnboarding } from '../pages.ts';
import { codeOf, isForUsers, nodesOf, spansOf, type Page } from './page.ts';
import { matchesIn, read, sourceIn, SOURCES, wordsIn } from './repository.ts';

const schema = buildSchema(read('apps/tenant-api/schema.graphql'));

/** Names that no schema of ours lists, by where they belong. */
const OTHER_NAMES = {
  'keys.json': ['masterKey', 'operatorKey'],
  'the configuration file': ['allowedGroups', 'mailServer'],
  'the backup file': ['masterKeyIds'],
  'the Redis URL': ['sentinelPassword', 'sentinelUsername'],
  'Node.js': ['UV_THREADPOOL_SIZE'],
  'ASP.NET Identity': ['PasswordHash', 'AQAAAA'],
  HTTP: ['GET', 'POST', 'PUT', 'DELETE', 'HttpOnly', 'SameSite'],
  'openid-client': ['fetchProtectedResource'],
  'oidc-client-ts': ['revokeTokensOnSignout'],
  systemd: ['MemoryDenyWriteExecute'],
  Redis: ['FLUSHDB'],
  Docker: ['RUN'],
};

function membersOf(type: GraphQLNamedType): string[] {
  if (isEnumType(type)) return type.getValues().map(({ name }) => name);
  return isObjectType(type) || isInputObjectType(type) ? Object.keys(type.getFields()) : [];
}

function namesIn(type: GraphQLNamedType): string[] {
  const fields = isObjectType(type) ? Object.values(type.getFields()) : [];
  const args = fields.flatMap((field) => field.args.map(({ name }) => name));
  return [type.name, ...membersOf(type), ...args];
}

/** The fields and the listed values in a JSON Schema. */
function propertiesIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    ...(key === 'properties' ? Object.keys(inner) : []),
    ...(key === 'enum' ? inner : propertiesIn(inner)),
  ]);
}

/** The configuration file adds no name: its fields are those of the schema. */
export const PUBLIC_NAMES = new Set([
  ...Object.values(schema.getTypeMap()).flatMap(namesIn),
  ...matchesIn(read('apps/tenant-api/src/graphql/errors.ts'), /(?<=')[A-Z_]+(?=')/g),
  ...propertiesIn(parseYaml(read('docs/asyncapi.yaml'))),
  ...wordsIn(read('libs/events/src/index.ts')),
  ...wordsIn(sourceIn('libs/resource-server/src/')),
  ...Object.values(OTHER_NAMES).flat(),
]);
const IDENTIFIERS = wordsIn(SOURCES.map(read).join('\n'));

const CAMEL_CASE = /(?<![\w/-])[a-z][a-z0-9]*[A-Z]\w*/g;
// Settings and alerts have checks of their own.
const TYPE_OR_VALUE = /^(?!GRANTLOG_|Grantlog)(?:[A-Z][A-Z_]{2,}|(?:[A-Z][a-z]+){2,})$/g;

/** What a page's blocks use is its own variable, or another library's name. */
function ownNamesOf(page: Page): Set<string> {
  const earlier = startsFromOnboarding(page.markdown) ? blocksOf(ONBOARDING) : [];
  const code = [...earlier.map(({ text }) => text), codeOf(page)].join('\n');
  // A query's `$userId` is the shell's USER_ID.
  const variables = matchesIn(code, /\$\w+(?=:)/g).join(' ');
  return wordsIn(`${code} ${variables.replace(/[A-Z]/g, '_$&').toUpperCase()}`);
}

export function unknownFields(page: Page): string[] {
  const own = ownNamesOf(page);
  const isKnown = (name: string): boolean =>
    PUBLIC_NAMES.has(name) || own.has(name) || (!isForUsers(page) && IDENTIFIERS.has(name));

  return spansOf(page).flatMap((span) => {
    const [, typeName = '', member = ''] = /^([A-Z]\w+)\.(\w+)$/.exec(span) ?? [];
    const type = schema.getType(typeName);
    if (type) return membersOf(type).includes(member) ? [] : [`${span} is not in the schema`];
    const names = [
      ...matchesIn(span, CAMEL_CASE),
      ...matchesIn(span, TYPE_OR_VALUE),
      ...matchesIn(typeName, /^[A-Z][a-z]\w*/g),
      ...matchesIn(span, /(?<=^\w+: \[?)[A-Z][A-Z_]{2,}\b/g),
    ];
    return names.filter((name) => !isKnown(name)).map((name) => `${name} is no known name`);
  });
}

export function invalidQueries(page: Page): string[] {
  const queries = nodesOf(page, 'code').filter(({ lang }) => lang === 'graphql');
  return queries.flatMap(({ value = '' }) => {
    try {
      return validate(schema, parse(value)).map(({ message }) => message);
    } catch (error) {
      return [String(error)];
    }
  });
}
