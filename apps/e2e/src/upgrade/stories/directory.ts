import assert from 'node:assert/strict';
import {
  buildSchema,
  getNamedType,
  isLeafType,
  isObjectType,
  type GraphQLNamedType,
} from 'graphql';
import { spawnProgram } from '../../harness/cli.ts';
import { servedSchema } from '../surface/graphql.ts';
import { createApp } from './browser.ts';
import { cutTo } from './json.ts';
import { createClient, createUser } from './steps.ts';
import { story } from './story.ts';
import { newTenant, tenantAt, type Tenant } from './tenant.ts';

const LISTS = ['clients', 'apis', 'users', 'apiKeys', 'signingKeys', 'initialAccessTokens'];

/** Gives most settings a value that is not their default, and leaves one client at its defaults. */
async function furnish(tenant: Tenant): Promise<void> {
  const resource = 'https://reports.test';
  await tenant.mutate('updateTenant', {
    ...{ addressLogging: 'TRUNCATED', deviceCodeSeconds: 900, sessionSeconds: 7200 },
    keyRotationDays: 30,
    branding: { color: '#224466', logoUrl: 'https://app.test/logo.png' },
    scopes: [{ name: 'read', description: 'Read your reports' }],
    registration: { mode: 'OPEN', scopes: ['openid'], maxClients: 7, metadataDocuments: true },
    tokens: { accessTokenFormat: 'OPAQUE', accessTokenSeconds: 1200, audience: ['reports'] },
  });
  const api = { resource, name: 'Reports', scopes: ['read'], accessTokenSeconds: 300 };
  await tenant.mutate('createApi', api);
  const app = await createApp(tenant, {
    ...{ firstParty: true, requirePkce: true, requirePushedRequests: true, requireDpop: true },
    ...{ idTokenAlgorithm: 'ES256', idTokenSeconds: 600, refreshIdleSeconds: 3600 },
    allowedOrigins: ['https://app.test'],
    postLogoutRedirectUris: ['https://app.test/signed-out'],
  });
  await createClient(tenant, {
    ...{ resourceServer: true, servedResource: resource, grantTypes: ['TOKEN_EXCHANGE'] },
    exchange: { subjectClientIds: [app.id], audiences: ['files'] },
  });
  await createClient(tenant);
}

/** Every field that takes no argument, as deep as `depth` objects. */
function selectionOf(type: GraphQLNamedType, depth: number): string {
  const fields = isObjectType(type) ? Object.values(type.getFields()) : [];
  const selected = fields.flatMap(({ name, args, type }) => {
    const named = getNamedType(type);
    if (args.length > 0) return [];
    if (isLeafType(named)) return [name];
    return depth > 0 && isObjectType(named) ? [`${name} ${selectionOf(named, depth - 1)}`] : [];
  });
  return `{ __typename ${selected.join(' ')} }`;
}

async function queryForEverything({ apiUrl, apiKey }: Tenant): Promise<string> {
  const schema = buildSchema(await servedSchema(apiUrl, apiKey));
  const select = (parent: GraphQLNamedType | null | undefined, name: string): GraphQLNamedType => {
    const field = isObjectType(parent) ? parent.getFields()[name] : undefined;
    assert.ok(field, `The schema has no ${name}`);
    return getNamedType(field.type);
  };
  const root = schema.getQueryType();
  const lists = LISTS.map((name) => {
    const nodes = selectionOf(select(select(root, name), 'nodes'), 1);
    return `${name}(first: 10) { nodes ${nodes} }`;
  });
  return `{ tenant ${selectionOf(select(root, 'tenant'), 2)} ${lists.join(' ')} }`;
}

export const directory = story({
  name: 'every field of a tenant, its clients, APIs, users and keys',
  forwardOnly: true,
  async begin(tenant) {
    await furnish(tenant);
    await createUser(tenant, { username: 'reader', name: 'A Reader', claims: { locale: 'en' } });
    await tenant.mutate('createInitialAccessToken', { name: 'Initial', maxUses: 3 });
    const query = await queryForEverything(tenant);
    return { query, answer: await tenant.query(query) };
  },
  async finish(tenant, { query, answer }) {
    assert.deepEqual(cutTo(answer, await tenant.query(query)), answer);
  },
});

async function command(
  { side, apiUrl, apiKey }: Tenant,
  args: string[],
  input = '',
): Promise<string> {
  const all = [side.build.bundle, ...args, '--url', apiUrl];
  const env = { GRANTLOG_API_KEY: apiKey };
  const { code, stdout, stderr } = await spawnProgram(process.execPath, all, env, { input }).exited;
  assert.equal(code, 0, stderr);
  return stdout;
}

const SIGN_IN = /^ {2}signIn:\n(?: {4}.*\n)+/m;

export const configurationFile = story({
  name: 'an exported configuration file',
  forwardOnly: true,
  async begin(tenant) {
    await furnish(tenant);
    return { file: await command(tenant, ['export']) };
  },
  async finish(tenant, { file }) {
    assert.equal(await command(tenant, ['apply', '--prune', '-'], file), 'Nothing to change\n');
    const empty = tenantAt(tenant.side, await newTenant(tenant.side));
    await command(empty, ['apply', '-'], file);
    const [made, upgraded] = [await command(empty, ['export']), await command(tenant, ['export'])];
    // A new tenant has a sign-in policy. One that had none gains none, by the upgrade or by its file.
    assert.equal(SIGN_IN.test(upgraded), SIGN_IN.test(file));
    assert.equal(SIGN_IN.test(file) ? made : made.replace(SIGN_IN, ''), upgraded);
  },
});
