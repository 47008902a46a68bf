import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Kind } from '../checker/history.ts';
import { REDIRECT_URI, type Client, type Tenant, type User } from './parties.ts';
import type { Reading, Recorder } from './recorder.ts';

const DAY_SECONDS = 86_400;

const withId = z.object({ id: z.string() });
const MadeClient = z.object({ client: withId, clientSecret: z.string() });
const MadeUser = z.object({ user: withId });
const Answer = z.union([
  z.object({ data: z.object({ result: z.looseObject({}) }) }),
  z.object({
    errors: z.tuple([z.object({ extensions: z.object({ code: z.literal('UNAVAILABLE') }) })]),
  }),
]);

const MUTATIONS = {
  createClient: ['CreateClientInput', 'client { id } clientSecret'],
  createUser: ['CreateUserInput', 'user { id }'],
  disableClient: ['IdInput', 'client { id }'],
  disableUser: ['IdInput', 'user { id }'],
} satisfies Partial<Record<Kind, string[]>>;

interface Mutation {
  kind: keyof typeof MUTATIONS;
  tenant: Tenant;
  input: object;
  about?: { client: string } | { user: string };
}

function mutate<T>(
  recorder: Recorder,
  { kind, tenant, input, about }: Mutation,
  read: (result: unknown) => Omit<Reading<T>, 'outcome'> = () => ({}),
): Promise<Reading<T>> {
  const [type, fields] = MUTATIONS[kind];
  const query = `mutation ($input: ${type}!) { result: ${kind}(input: $input) { ${fields} } }`;
  const call = {
    kind,
    target: { tenant: tenant.id, ...about },
    service: 'tenant-api' as const,
    path: '/graphql',
    headers: { authorization: `Bearer ${tenant.apiKey}`, 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables: { input } }),
  };
  return recorder.call(call, ({ body }) => {
    const answer = Answer.parse(JSON.parse(body));
    return 'data' in answer
      ? { outcome: 'yes', ...read(answer.data.result) }
      : { outcome: 'unavailable' };
  });
}

export interface ClientShape {
  accessTokenFormat: 'JWT' | 'OPAQUE';
  graceSeconds?: number;
  resourceServer?: boolean;
}

/** Nothing that it is given expires within a run, so that a no always needs another reason. */
export function createClient(
  recorder: Recorder,
  tenant: Tenant,
  { graceSeconds = 0, ...shape }: ClientShape,
): Promise<Reading<Client>> {
  const input = {
    ...shape,
    name: 'Fault suite',
    grantTypes: ['CLIENT_CREDENTIALS', 'AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
    redirectUris: [REDIRECT_URI],
    scopes: ['read'],
    accessTokenSeconds: DAY_SECONDS,
    codeSeconds: 600,
    refreshGraceSeconds: graceSeconds,
  };
  return mutate(recorder, { kind: 'createClient', tenant, input }, (result) => {
    const { client, clientSecret: secret } = MadeClient.parse(result);
    recorder.secrets.push(secret);
    return {
      client: client.id,
      value: { ...client, tenant, secret, graceMs: graceSeconds * 1000 },
    };
  });
}

/** Both are long enough to be searched for in the stores. */
export function newLogin({ emails, secrets }: Recorder): { email: string; password: string } {
  const email = `${randomBytes(12).toString('hex')}@example.com`;
  const password = randomBytes(16).toString('hex');
  emails.push(email);
  secrets.push(password);
  return { email, password };
}

export function createUser(recorder: Recorder, tenant: Tenant): Promise<Reading<User>> {
  const { email, password } = newLogin(recorder);
  return mutate(recorder, { kind: 'createUser', tenant, input: { email, password } }, (result) => {
    const { id } = MadeUser.parse(result).user;
    return { user: id, value: { tenant, id, username: email, password } };
  });
}

export function disableClient(recorder: Recorder, { tenant, id }: Client): Promise<Reading<never>> {
  return mutate(recorder, { kind: 'disableClient', tenant, input: { id }, about: { client: id } });
}

export function disableUser(recorder: Recorder, { tenant, id }: User): Promise<Reading<never>> {
  return mutate(recorder, { kind: 'disableUser', tenant, input: { id }, about: { user: id } });
}
