import { randomId } from '@grantlog/keys';
import { localUrl, issuerUrl, type SettingsWith } from '@grantlog/service';
import { resolve } from 'node:path';
import { z } from 'zod';
import { readPrivateFile, writePrivateFile } from './private-file.ts';

export const DEMO = { slug: 'demo', email: 'demo@example.com', service: 'Demo service' };
const TIMEOUT_MS = 60_000;

const CREATE_TENANT = `mutation {
  createTenant(input: { slug: "${DEMO.slug}", name: "Demo" }) { apiKey }
}`;

const FIND_TENANT = `{ tenantBySlug(slug: "${DEMO.slug}") { id } }`;

const FILL_TENANT = `mutation ($user: CreateUserInput!, $guest: CreateUserInput!) {
  updateTenant(input: {
    restrictedScopes: ["publish"]
    scopes: [
      { name: "read", description: "Read your notes" }
      { name: "publish", description: "Publish your notes" }
    ]
  }) { tenant { id } }
  createRole(input: { name: "publisher", permissions: [{ scope: "publish" }] }) { role { id } }
  service: createClient(input: {
    name: "${DEMO.service}", grantTypes: [CLIENT_CREDENTIALS], scopes: ["read", "write"]
  }) { ...made }
  resourceServer: createClient(input: {
    name: "Demo API", grantTypes: [CLIENT_CREDENTIALS], resourceServer: true
  }) { ...made }
  web: createClient(input: {
    name: "Demo app"
    grantTypes: [AUTHORIZATION_CODE, REFRESH_TOKEN]
    redirectUris: ["http://127.0.0.1:4100/callback"]
    scopes: ["openid", "profile", "email", "offline_access", "groups", "roles", "read", "write", "publish"]
  }) { ...made }
  createUser(input: $user) { user { id } }
  guest: createUser(input: $guest) { user { id } }
}
fragment made on ClientSecretPayload { client { id } clientSecret }`;

const CREATE_GROUP = `mutation ($roleId: ID!) {
  createGroup(input: { name: "editors", roleIds: [$roleId] }) { group { id } }
}`;

const ADD_MEMBER = `mutation ($groupId: ID!, $userId: ID!) {
  addGroupMembers(input: { id: $groupId, userIds: [$userId] }) { group { id } }
}`;

const text = z.string();
const withId = z.object({ id: text });
const foundTenant = z.object({ tenantBySlug: withId.nullable() });
const madeTenant = z.object({ createTenant: z.object({ apiKey: text }) });
const madeClient = z
  .object({ client: withId, clientSecret: text })
  .transform(({ client, clientSecret }) => ({ id: client.id, secret: clientSecret }));
const filledTenant = z.object({
  service: madeClient,
  resourceServer: madeClient,
  web: madeClient,
  createRole: z.object({ role: withId }),
  createUser: z.object({ user: withId }),
});
const madeGroup = z.object({ createGroup: z.object({ group: withId }) });

const credentials = z.object({ id: text, secret: text });
const account = z.object({ username: text, email: text, password: text });
export const demoFile = z.object({
  issuer: text,
  apiKey: text,
  service: credentials,
  resourceServer: credentials,
  web: credentials,
  user: account,
  /** The user who lacks the role. A demo from the first release has neither. */
  guest: account.optional(),
});

export type Demo = z.infer<typeof demoFile>;

export const demoPath = (dataDir: string): string => resolve(dataDir, 'demo.json');

/** The demo tenant's credentials, as an earlier start wrote them down. */
export function readDemo(dataDir: string): Promise<Demo | undefined> {
  return readPrivateFile(demoPath(dataDir), demoFile);
}

const answer = z.object({
  data: z.unknown().optional(),
  errors: z.array(z.object({ message: text })).optional(),
});

/**
 * The demo tenant's credentials. The first start makes the tenant through the tenant API, as an
 * operator would. Undefined once the tenant or its key has been removed, and when its
 * credentials are not on file, as after a restore.
 */
export async function loadDemo(
  settings: SettingsWith<'operatorKey'>,
  onCreated?: (apiKey: string) => Promise<void>,
): Promise<Demo | undefined> {
  async function graphql(key: string, query: string, variables?: object): Promise<unknown> {
    const response = await fetch(`${localUrl(settings)}/graphql`, {
      method: 'POST',
      headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { data, errors } = answer.parse(await response.json());
    if (errors?.[0]) throw new Error(errors[0].message);
    return data;
  }

  async function create(): Promise<Omit<Demo, 'issuer'>> {
    const made = madeTenant.parse(await graphql(settings.operatorKey, CREATE_TENANT));
    const { apiKey } = made.createTenant;
    await onCreated?.(apiKey);
    const user = { username: 'demo', email: DEMO.email, password: randomId() };
    const guest = { ...user, username: 'guest', email: 'guest@example.com' };
    const users = { user: { ...user, name: 'Demo User' }, guest: { ...guest, name: 'Guest User' } };
    const filled = await graphql(apiKey, FILL_TENANT, users);
    const { createRole, createUser, ...clients } = filledTenant.parse(filled);
    const grouped = await graphql(apiKey, CREATE_GROUP, { roleId: createRole.role.id });
    const { group } = madeGroup.parse(grouped).createGroup;
    await graphql(apiKey, ADD_MEMBER, { groupId: group.id, userId: createUser.user.id });
    return { apiKey, ...clients, user, guest };
  }

  const stored = await readDemo(settings.dataDir);
  const stands = ({ apiKey }: Demo): Promise<unknown> =>
    graphql(apiKey, '{ tenant { id } }').catch(() => false);
  if (stored && !(await stands(stored))) return undefined;
  const isTaken = async (): Promise<boolean> =>
    foundTenant.parse(await graphql(settings.operatorKey, FIND_TENANT)).tenantBySlug !== null;
  if (!stored && (await isTaken())) return undefined;

  const demo = { ...(stored ?? (await create())), issuer: issuerUrl(settings, DEMO) };
  if (demo.issuer !== stored?.issuer) await writePrivateFile(demoPath(settings.dataDir), demo);
  return demo;
}
