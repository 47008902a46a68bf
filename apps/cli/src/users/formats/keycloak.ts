import {
  isEmpty,
  MARKS,
  namesOf,
  objectOf,
  objectsOf,
  type Fields,
  type Note,
} from '@grantlog/user-files';
import type { Format } from './format.ts';
import { keycloakPassword } from './keycloak-password.ts';
import { fromMetadata } from './metadata.ts';

// These repeat the credentials, or are about Keycloak's own tokens.
const NO_LOSS = ['totp', 'disableableCredentialTypes', 'notBefore', 'access'];
const BUILT_IN_ROLE = /^(?:default-roles-.+|offline_access|uma_authorization)$/;
const ATTRIBUTE_CLAIMS = new Map([['phoneNumber', 'phone_number']]);

function passwordIn(credentials: Fields[], note: Note): Fields {
  const [password] = credentials.filter(({ type }) => {
    if (type !== 'password' && type !== 'password-history') note('secondFactor', String(type));
    return type === 'password';
  });
  return password ? keycloakPassword(password) : {};
}

/** Every attribute is a list. Whether users could edit it is not in a file of users. */
function claimsIn(attributes: Fields, note: Note): Fields {
  const entries = Object.entries(attributes).map(([name, value]): [string, unknown] => [
    ATTRIBUTE_CLAIMS.get(name) ?? name,
    Array.isArray(value) && value.length <= 1 ? value[0] : value,
  ]);
  return fromMetadata(Object.fromEntries(entries), 'users', note);
}

export const keycloak: Format = {
  title: "Keycloak's export",
  marks: MARKS.keycloak,
  translate(fields, { note }) {
    const { credentials, attributes, realmRoles, clientRoles, requiredActions, ...others } = fields;
    const { federatedIdentities, federationLink, serviceAccountClientId, ...profile } = others;
    if (serviceAccountClientId) return void note('notPerson', 'service accounts');
    if (isEmpty(profile.username) && /^f:/.test(String(profile.id))) {
      return void note('notPerson', 'users whom a storage provider holds');
    }
    for (const { identityProvider } of objectsOf('federatedIdentities', federatedIdentities)) {
      note('federation', String(identityProvider));
    }
    if (federationLink) note('federation', 'LDAP or another storage provider');
    for (const action of namesOf('requiredActions', requiredActions))
      note('requiredAction', action);
    for (const [client, roles] of Object.entries(objectOf('clientRoles', clientRoles))) {
      for (const role of namesOf('clientRoles', roles)) note('clientRole', `${client}/${role}`);
    }
    const roles = namesOf('realmRoles', realmRoles);
    if (roles.length > 0 || !isEmpty(profile.groups)) note('realmSettings');
    if (profile.enabled === undefined) note('notEnabled');
    return {
      ...Object.fromEntries(Object.entries(profile).filter(([name]) => !NO_LOSS.includes(name))),
      ...claimsIn(objectOf('attributes', attributes), note),
      ...passwordIn(objectsOf('credentials', credentials), note),
      // As in Keycloak's own import.
      enabled: profile.enabled ?? false,
      roles: roles.filter((role) => !BUILT_IN_ROLE.test(role)),
    };
  },
};
