import { decodeJwt } from 'jose';
import type { Keycloak } from './server.ts';

export const REALM = 'old';
export const PASSWORD = 'plum-kettle-47-ü';
const CLIENT = 'app';

interface Account {
  username: string;
  /** Keycloak's default when it is left out. */
  algorithm?: string;
  groups: string[];
  enabled: boolean;
}

export const ACCOUNTS: Account[] = [
  { username: 'test-argon2', groups: ['/staff', '/staff/finance'], enabled: true },
  { username: 'test-disabled', groups: ['/staff'], enabled: false },
  {
    username: 'test-sha512',
    algorithm: 'pbkdf2-sha512',
    groups: ['/staff/finance'],
    enabled: true,
  },
  { username: 'test-sha256', algorithm: 'pbkdf2-sha256', groups: [], enabled: true },
  { username: 'test-sha1', algorithm: 'pbkdf2', groups: ['/staff'], enabled: true },
];

const GROUPS_MAPPER = {
  name: 'groups',
  protocol: 'openid-connect',
  protocolMapper: 'oidc-group-membership-mapper',
  config: { 'claim.name': 'groups', 'full.path': 'true', 'access.token.claim': 'true' },
};

/** Makes the realm and its users. Gives the claims of each enabled user's token, by username. */
export async function fillRealm(keycloak: Keycloak): Promise<Map<string, Record<string, unknown>>> {
  await keycloak.admin('POST', '', {
    realm: REALM,
    enabled: true,
    groups: [{ name: 'staff', subGroups: [{ name: 'finance' }] }],
    clients: [
      {
        clientId: CLIENT,
        publicClient: true,
        directAccessGrantsEnabled: true,
        protocolMappers: [GROUPS_MAPPER],
      },
      { clientId: 'job', serviceAccountsEnabled: true },
    ],
  });
  const claims = new Map<string, Record<string, unknown>>();
  for (const { algorithm, ...account } of ACCOUNTS) {
    const { username, enabled } = account;
    if (algorithm) {
      await keycloak.admin('PUT', `/${REALM}`, { passwordPolicy: `hashAlgorithm(${algorithm})` });
    }
    await keycloak.admin('POST', `/${REALM}/users`, {
      ...account,
      email: `${username}@example.com`,
      emailVerified: true,
      firstName: 'Test',
      lastName: 'Account',
      credentials: [{ type: 'password', value: PASSWORD, temporary: false }],
    });
    // At once, since a sign-in under a later policy would replace the hash.
    if (enabled)
      claims.set(username, decodeJwt(await keycloak.signIn(REALM, CLIENT, username, PASSWORD)));
  }
  return claims;
}
