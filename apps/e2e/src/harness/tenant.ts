import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { postForm, postGraphql } from './requests.ts';
import type { Answer, Credentials, Form, GraphqlAnswer } from './requests.ts';
import type { Server } from './server.ts';

export interface TestTenant {
  id: string;
  slug: string;
  issuer: string;
  apiKey: string;
  graphql(query: string, variables?: object): Promise<GraphqlAnswer>;
  /** By default a confidential client with the client credentials grant. */
  createClient(input?: object): Promise<Credentials>;
  createUser(input?: object): Promise<{ id: string; email: string; password: string }>;
  importUser(passwordHash: string): Promise<{ email: string }>;
  /** `path` is under the issuer, unless it is a whole URL. */
  post(
    path: string,
    form: Form,
    client?: Credentials,
    headers?: Record<string, string>,
  ): Promise<Answer>;
}

const unique = (): string => randomBytes(8).toString('hex');

const CREATE_TENANT = `mutation ($input: CreateTenantInput!) {
  made: createTenant(input: $input) { tenant { id slug issuer } apiKey }
}`;
const CREATE_CLIENT = `mutation ($input: CreateClientInput!) {
  made: createClient(input: $input) { client { id } clientSecret }
}`;
const CREATE_USER = `mutation ($input: CreateUserInput!) {
  made: createUser(input: $input) { user { id } }
}`;
const IMPORT_USERS = `mutation ($input: ImportUsersInput!) {
  made: importUsers(input: $input) { users { id } }
}`;

const text = z.string();
const withId = z.object({ id: text });
const madeTenant = z.object({ tenant: withId.extend({ slug: text, issuer: text }), apiKey: text });
const madeClient = z.object({ client: withId, clientSecret: text.nullable() });
const madeUser = z.object({ user: withId });

function madeBy<T>(payload: z.ZodType<T>, { status, data, errors }: GraphqlAnswer): T {
  if (errors || !data) throw new Error(`A mutation got ${status}: ${JSON.stringify(errors)}`);
  return payload.parse(z.object({ made: z.unknown() }).parse(data).made);
}

export async function createTenantOn(
  { url, operatorKey }: Pick<Server, 'url' | 'operatorKey'>,
  overrides: object = {},
): Promise<TestTenant> {
  const input = { slug: `t-${unique()}`, name: 'Test Tenant', ...overrides };
  const answer = await postGraphql(url, operatorKey, CREATE_TENANT, { input });
  const { tenant, apiKey } = madeBy(madeTenant, answer);
  const graphql: TestTenant['graphql'] = (...request) => postGraphql(url, apiKey, ...request);

  return {
    ...tenant,
    apiKey,
    graphql,
    post: (path, ...request) =>
      postForm(URL.canParse(path) ? path : tenant.issuer + path, ...request),
    async createClient(given = {}) {
      const input = { name: 'Test Client', grantTypes: ['CLIENT_CREDENTIALS'], ...given };
      const { client, clientSecret } = madeBy(madeClient, await graphql(CREATE_CLIENT, { input }));
      return { id: client.id, secret: clientSecret ?? undefined };
    },
    async createUser(given = {}) {
      const input = { email: `u-${unique()}@example.com`, password: `pw-${unique()}`, ...given };
      const { user } = madeBy(madeUser, await graphql(CREATE_USER, { input }));
      return { id: user.id, email: input.email, password: input.password };
    },
    async importUser(passwordHash) {
      const email = `u-${unique()}@example.com`;
      const input = { users: [{ email, passwordHash }] };
      madeBy(z.object({}), await graphql(IMPORT_USERS, { input }));
      return { email };
    },
  };
}
