import { globSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { getNullableType, isEnumType, isInputObjectType, isListType, isNonNullType } from 'graphql';
import { concatAST, parse, print, separateOperations, typeFromAST, validate } from 'graphql';
import { checkCost } from '../../../tenant-api/src/graphql/cost.ts';
import { parseWithinLimits } from '../../../tenant-api/src/graphql/limits.ts';
import { schema } from '../../../tenant-api/src/schema/schema.ts';

const SOURCE = new URL('../../../console/src/', import.meta.url);
const SCALARS = { Int: 100, Float: 1, Boolean: true, DateTime: '2030-01-01T00:00:00Z' };

const documents = globSync('**/*.{ts,tsx}', { cwd: SOURCE.pathname })
  .flatMap((path) => [
    ...readFileSync(new URL(path, SOURCE), 'utf8').matchAll(/\bgraphql\(\s*`([^`]+)`/g),
  ])
  .map(([, text]) => parse(text));
const isFragment = ({ definitions }) => definitions[0].kind === 'FragmentDefinition';
const fragments = documents.filter(isFragment);
const operations = documents
  .filter((document) => !isFragment(document))
  .flatMap((document) => Object.entries(separateOperations(concatAST([document, ...fragments]))));

function exampleOf(wrapped) {
  const type = getNullableType(wrapped);
  if (isListType(type)) return [];
  if (isEnumType(type)) return type.getValues()[0].name;
  if (!isInputObjectType(type)) return SCALARS[type.name] ?? 'text';
  const required = Object.values(type.getFields()).filter((field) => isNonNullType(field.type));
  return Object.fromEntries(required.map((field) => [field.name, exampleOf(field.type)]));
}

test("the console's operations are found", () => {
  expect(operations.map(([name]) => name)).toEqual(expect.arrayContaining(['Clients', 'SignIn']));
});

test.each(operations)('%s is valid, and within the limits of size and cost', (_, written) => {
  const document = parseWithinLimits(print(written));
  expect(validate(schema, document)).toEqual([]);
  const variables = written.definitions.flatMap(
    ({ variableDefinitions = [] }) => variableDefinitions,
  );
  const variableValues = Object.fromEntries(
    variables.map(({ variable, type }) => [
      variable.name.value,
      exampleOf(typeFromAST(schema, type)),
    ]),
  );
  expect(() => checkCost({ schema, document, variableValues })).not.toThrow();
});
