import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { buildSchema, findBreakingChanges, findDangerousChanges, getNamedType } from 'graphql';
import { getNullableType, isListType, printSchema } from 'graphql';
import { guard } from '../graphql/access.ts';
import { schema } from './schema.ts';

// What callers may rely on in every release.
const CORE = buildSchema(`
  scalar DateTime
  scalar JSON
  type PageInfo { endCursor: String, hasNextPage: Boolean! }
  input IdInput { id: ID! }
  type Query { tenant: Tenant! }
  type Mutation { createTenant(input: CreateTenantInput!): CreateTenantPayload! }

  type Tenant { id: ID!, issuer: String!, name: String!, slug: String! }
  input CreateTenantInput { name: String!, slug: String! }
  type CreateTenantPayload { apiKey: String!, tenant: Tenant! }

  enum AccessTokenFormat { JWT OPAQUE }
  enum ClientType { CONFIDENTIAL PUBLIC }
  enum GrantType { AUTHORIZATION_CODE CLIENT_CREDENTIALS IMPLICIT PASSWORD REFRESH_TOKEN }
  type Client { id: ID!, name: String! }
  type ClientConnection { nodes: [Client!]!, pageInfo: PageInfo! }
  type ClientPayload { client: Client! }
  type ClientSecretPayload { client: Client!, clientSecret: String }
  input RotateClientSecretInput { id: ID!, overlapSeconds: Int! = 0 }
  input CreateClientInput {
    accessTokenFormat: AccessTokenFormat! = JWT
    grantTypes: [GrantType!]!
    name: String!
    redirectUris: [String!]! = []
    resourceServer: Boolean! = false
    scopes: [String!]! = []
    type: ClientType! = CONFIDENTIAL
  }
  extend type Query {
    client(id: ID!): Client
    clients(after: String, first: Int): ClientConnection!
  }
  extend type Mutation {
    createClient(input: CreateClientInput!): ClientSecretPayload!
    disableClient(input: IdInput!): ClientPayload!
    rotateClientSecret(input: RotateClientSecretInput!): ClientSecretPayload!
  }

  type User { email: String!, id: ID! }
  type UserPayload { user: User! }
  input CreateUserInput { email: String, name: String, password: String, username: String }
  extend type Mutation {
    createUser(input: CreateUserInput!): UserPayload!
    disableUser(input: IdInput!): UserPayload!
  }

  type AuditEvent { data: JSON!, id: ID!, time: DateTime!, type: String! }
  type AuditEventConnection { nodes: [AuditEvent!]!, pageInfo: PageInfo! }
  type TokenExplanation { active: Boolean!, events: [AuditEvent!]!, reason: String }
  input AuditFilter {
    clientId: ID, grantId: ID, userId: ID
    since: DateTime, until: DateTime
    types: [String!]
  }
  extend type Query {
    auditEvents(after: String, filter: AuditFilter, first: Int): AuditEventConnection!
    explainToken(token: String!): TokenExplanation
  }
`);

const printed = buildSchema(printSchema(schema));
const ownTypes = (of) =>
  Object.values(of.getTypeMap()).filter(({ astNode }) => astNode !== undefined);
const fieldsOf = (type) => Object.values(type.getFields?.() ?? {});
const signatureOf = (field) => JSON.stringify([String(field.type), field.defaultValue]);

describe('the schema', () => {
  test('is the one in schema.graphql (npm run generate prints it)', () => {
    const file = readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8');
    expect(printSchema(buildSchema(file))).toBe(printSchema(printed));
  });

  test('holds the core, with the same types and defaults', () => {
    expect(findBreakingChanges(CORE, printed)).toEqual([]);
    const additions = findDangerousChanges(CORE, printed);
    expect(additions.filter(({ type }) => !type.includes('ADDED'))).toEqual([]);
    for (const type of ownTypes(CORE)) {
      for (const field of fieldsOf(type)) {
        const actual = printed.getType(type.name).getFields()[field.name];
        expect([field.name, signatureOf(actual)]).toEqual([field.name, signatureOf(field)]);
      }
    }
  });

  test('describes every type, field, argument and enum value', () => {
    const bare = ownTypes(printed).flatMap((type) =>
      [type, ...fieldsOf(type), ...(type.getValues?.() ?? [])]
        .flatMap((part) => [part, ...(part.args ?? [])])
        .filter(({ description }) => !description)
        .map(({ name }) => `${type.name}.${name}`),
    );
    expect(bare).toEqual([]);
  });

  test('pages every list at its root', () => {
    for (const { type, args } of fieldsOf(schema.getQueryType())) {
      expect(isListType(getNullableType(type))).toBe(false);
      if (!getNamedType(type).name.endsWith('Connection')) continue;
      expect(args.map(({ name }) => name)).toEqual(expect.arrayContaining(['first', 'after']));
    }
  });

  test('cannot be built with a root field that does not say who may call it', () => {
    const open = buildSchema('type Query { secrets: [String] }');
    expect(() => guard(open)).toThrow('Query.secrets does not say who may call it');
  });
});
