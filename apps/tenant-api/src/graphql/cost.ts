import { getNamedType, getOperationAST, getVariableValues, isObjectType, Kind } from 'graphql';
import { valueFromASTUntyped } from 'graphql';
import type { ExecutionArgs, FieldNode, GraphQLField, GraphQLObjectType } from 'graphql';
import type { SelectionSetNode } from 'graphql';
import { variableError } from './error-fields.ts';
import { badRequest } from './errors.ts';
import { DEFAULT_PAGE_SIZE, fragmentsOf, MAX_PAGE_SIZE } from './limits.ts';

const MAX_COST = 50_000;
const ROOT_FIELD_COST = 100;
// A mutation is a transaction, and may hash a password or make keys.
const MUTATION_COST = 2000;
// Introspection has no page size. Only an alias can make it repeat its work.
const INTROSPECTION_ALIAS_COST = 10_000;

/** For the `cost` in the extensions of a field whose work is not bounded by its page size. */
export const COST = {
  /** Reads token state once more for each object. */
  lookUp: 5,
  /** Can pass over many rows for each that it finds. */
  search: 500,
  /** Reads a thousand rows or so, however few it returns. */
  history: 1000,
  /** Makes signing keys. */
  keys: 4000,
  /** Reads or writes a whole configuration, or a batch of users. */
  bulk: 12_000,
};

type Request = Pick<ExecutionArgs, 'schema' | 'document' | 'operationName' | 'variableValues'>;

/**
 * A field's own `cost`, or the `listSize` to count for a list of objects that is not paged.
 * `searchCost` is for a released list that gained a search, and counts only when that is used.
 */
function stated(
  { extensions }: GraphQLField<unknown, unknown>,
  name: 'cost' | 'searchCost' | 'listSize',
): number | undefined {
  const value = extensions[name];
  return typeof value === 'number' ? value : undefined;
}

/** Refuses a valid operation whose variables are wrong, or that could return too much. */
export function checkCost({ schema, document, operationName, variableValues }: Request): void {
  const operation = getOperationAST(document, operationName);
  const root = operation && schema.getRootType(operation.operation);
  if (!root)
    throw badRequest('operationName must name one operation of the query', 'operationName');
  const definitions = operation.variableDefinitions ?? [];
  const { coerced, errors } = getVariableValues(schema, definitions, variableValues ?? {}, {
    maxErrors: 1,
  });
  if (errors?.[0]) throw variableError(errors[0]);
  const fragments = fragmentsOf(document);

  function pageSize(node: FieldNode): number {
    const first = node.arguments?.find(({ name }) => name.value === 'first');
    const size = first && valueFromASTUntyped(first.value, coerced);
    // A size that is out of range is the field's to refuse, by name.
    const inRange = typeof size === 'number' && size >= 0 && size <= MAX_PAGE_SIZE;
    return inRange ? Math.max(size, 1) : DEFAULT_PAGE_SIZE;
  }

  function fieldCost(node: FieldNode, parent: GraphQLObjectType | undefined): number {
    const field = parent?.getFields()[node.name.value];
    const type = field && getNamedType(field.type);
    const inner =
      node.selectionSet && setCost(node.selectionSet, isObjectType(type) ? type : undefined);
    if (!field) return (node.alias && inner ? INTROSPECTION_ALIAS_COST : 1) + (inner ?? 0);
    const rootCost = root === schema.getMutationType() ? MUTATION_COST : ROOT_FIELD_COST;
    const times = field.args.some(({ name }) => name === 'first')
      ? pageSize(node)
      : (stated(field, 'listSize') ?? 1);
    const searches = node.arguments?.some(({ name }) => name.value === 'search');
    const own =
      (searches ? stated(field, 'searchCost') : undefined) ??
      stated(field, 'cost') ??
      (parent === root ? rootCost : 1);
    return own + times * (inner ?? 0);
  }

  function setCost(
    { selections }: SelectionSetNode,
    parent: GraphQLObjectType | undefined,
  ): number {
    return selections.reduce((sum, node) => {
      if (node.kind === Kind.FIELD) return sum + fieldCost(node, parent);
      const fragment = node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value) : node;
      return sum + (fragment ? setCost(fragment.selectionSet, parent) : 0);
    }, 0);
  }

  const cost = setCost(operation.selectionSet, root);
  if (cost > MAX_COST) {
    throw badRequest(`The query's cost is ${cost}, over the limit of ${MAX_COST}`, 'query');
  }
}
