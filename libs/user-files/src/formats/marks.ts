import { isRecord } from '@grantlog/input/json';
import type { Fields } from '../reading/record.ts';

const AUTH0_FIELD =
  /^(?:(?:app|user)_metadata|identities|custom_password_hash|mfa_factors)(?:$|[.[])/;
const KEYCLOAK_FIELDS = [
  'realmRoles',
  'createdTimestamp',
  'disableableCredentialTypes',
  'credentials',
];

const hasAuth0Field = (fields: Fields): boolean =>
  Object.keys(fields).some((name) => AUTH0_FIELD.test(name));

/** For each export of another server, whether a user has fields that only it has. */
export const MARKS = {
  auth0Hashes: ({ _id }: Fields): boolean => isRecord(_id) && '$oid' in _id,
  firebase: (fields: Fields): boolean => 'localId' in fields,
  keycloak: (fields: Fields): boolean =>
    'enabled' in fields && KEYCLOAK_FIELDS.some((name) => typeof (fields[name] ?? '') !== 'string'),
  auth0(fields: Fields): boolean {
    const id = typeof fields.user_id === 'string' ? fields.user_id : '';
    return id.startsWith('auth0|') || (id.includes('|') && 'identities' in fields);
  },
  auth0Import: hasAuth0Field,
};
