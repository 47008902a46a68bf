import { buildClientSchema, getIntrospectionQuery, getNamedType, getNullableType } from 'graphql';
import { isEnumType, isInputObjectType, isLeafType, isListType, isNonNullType } from 'graphql';
import { graphql, server } from '../../harness/index.ts';
import { dataOf, unique } from './furnished.ts';

export const schema = buildClientSchema(await dataOf(graphql(undefined, getIntrospectionQuery())));

const MAX_DEPTH = 10;

/**
 * Leaves out what leads back to a type on the way here, or lies deeper than a query may go, and
 * takes one entry of an inner list.
 */
function selectionOf(type, outer = []) {
  const named = getNamedType(type);
  if (isLeafType(named) || outer.length + 1 >= MAX_DEPTH) return '';
  const path = [...outer, named];
  const selected = Object.values(named.getFields())
    .filter(({ name, type }) => name !== 'edges' && !path.includes(getNamedType(type)))
    .flatMap(({ name, args, type }) => {
      const inner = selectionOf(type, path);
      if (!inner && !isLeafType(getNamedType(type))) return [];
      const page = args.some((arg) => arg.name === 'first') ? '(first: 1)' : '';
      return `${name}${page} ${inner}`;
    });
  return selected.length > 0 ? `{ ${selected.join(' ')} }` : '';
}

// A new user needs these unless other fields stand in for them.
const USUALLY_REQUIRED = [
  ...['email', 'password'].map((name) => schema.getType('CreateUserInput').getFields()[name]),
  ...['email', 'passwordHash'].map((name) => schema.getType('ImportUserInput').getFields()[name]),
];

const isRequired = (input) =>
  USUALLY_REQUIRED.includes(input) ||
  (isNonNullType(input.type) && input.defaultValue === undefined);

/** Every place in the arguments that takes a value, with its path. */
function slotsOf(inputs, path = []) {
  return inputs.flatMap((input) => {
    const type = getNamedType(input.type);
    const isList = isListType(getNullableType(input.type));
    const here = [...path, input.name, ...(isList ? [0] : [])];
    if (isInputObjectType(type)) return slotsOf(Object.values(type.getFields()), here);
    return [{ path: here, name: input.name, type: type.name }];
  });
}

/** Every root field that the server has, as an operation that selects all that it returns. */
export const operations = ['query', 'mutation', 'subscription'].flatMap((kind) =>
  Object.values(schema.getRootType(kind).getFields()).map(({ name, args, type }) => {
    const list = (each) => (args.length > 0 ? `(${args.map(each).join(', ')})` : '');
    const declared = list((arg) => `$${arg.name}: ${arg.type}`);
    const passed = list((arg) => `${arg.name}: $${arg.name}`);
    const selecting = (selection) =>
      `${kind} ${declared} { result: ${name}${passed} ${selection} }`;
    const query = selecting(selectionOf(type));
    // For a call that is to get nothing. Checking a whole selection is most of a request's cost.
    const briefQuery = selecting(isLeafType(getNamedType(type)) ? '' : '{ __typename }');
    return { kind, name, args, query, briefQuery, slots: slotsOf(args) };
  }),
);

const SCALARS = { Int: 1, Boolean: false, JSON: {}, DateTime: '2100-01-01T00:00:00Z' };

function sampleOf(input, given, [step, ...rest], value) {
  const type = getNullableType(input.type);
  if (isListType(type)) {
    return step === 0 ? [sampleOf({ ...input, type: type.ofType }, given, rest, value)] : [];
  }
  if (isInputObjectType(type)) {
    return variablesFor(Object.values(type.getFields()), given, [step, ...rest], value);
  }
  if (value !== undefined) return value;
  if (isEnumType(type)) return type.getValues()[0].name;
  const id = unique();
  const usual = { email: `${id}@example.com`, resource: `https://api.example.com/${id}`, ...given };
  return usual[input.name] ?? SCALARS[type.name] ?? `sample-${id}`;
}

/** Valid values for what is required, taken from `given` by name, and `value` at `path`. */
export function variablesFor(inputs, given, [step, ...rest] = [], value = undefined) {
  const entries = inputs
    .filter((input) => isRequired(input) || input.name === step)
    .map((input) => [
      input.name,
      input.name === step ? sampleOf(input, given, rest, value) : sampleOf(input, given, []),
    ]);
  return Object.fromEntries(entries);
}

export const briefly = (operation) => ({ ...operation, query: operation.briefQuery });

/**
 * The caller is a key, or the headers that a browser would send. A subscription that opens is
 * closed again at once, and counts as an empty answer.
 */
export async function call({ kind, query }, caller, variables) {
  const response = await fetch(`${server.url}/graphql`, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      accept: kind === 'subscription' ? 'application/json, text/event-stream' : '*/*',
      ...(typeof caller === 'string' ? { authorization: `Bearer ${caller}` } : caller),
    },
    body: JSON.stringify({ query, variables }),
  });
  const { status, headers } = response;
  if (headers.get('content-type').includes('json'))
    return { status, headers, ...(await response.json()) };
  await response.body.cancel();
  return { status, headers, data: { result: 'open' } };
}

export const codesOf = ({ errors = [] }) => errors.map(({ extensions }) => extensions.code);
