// Prints the declarations from which gql.tada types the console's operations.
import { minifyIntrospection, outputIntrospectionFile } from '@gql.tada/internal';
import { buildSchema, introspectionFromSchema } from 'graphql';
import { readFileSync } from 'node:fs';

const source = readFileSync(new URL('../../tenant-api/schema.graphql', import.meta.url), 'utf8');
const introspection = minifyIntrospection(introspectionFromSchema(buildSchema(source)));
console.log(outputIntrospectionFile(introspection, { fileType: '.d.ts', shouldPreprocess: true }));
