import {
  isEmpty,
  MARKS,
  namesOf,
  objectOf,
  objectsOf,
  textOf,
  type Fields,
  type Note,
} from '@grantlog/user-files';
import { auth0Hash } from './auth0-password.ts';
import type { Format, Reading } from './format.ts';
import { fromMetadata } from './metadata.ts';

const METADATA = /^(?:app|user)_metadata(?:$|\.)/;

/** An object, or in CSV its members, which have a column each. */
function metadataIn(fields: Fields, name: string): Fields {
  const members = Object.entries(fields)
    .filter(([column]) => column.startsWith(`${name}.`))
    .map(([column, value]): [string, unknown] => [column.slice(name.length + 1), value]);
  return { ...objectOf(name, fields[name]), ...Object.fromEntries(members) };
}

/** What users wrote stays inside one claim, where it cannot pass for what an administrator did. */
function metadataOf(fields: Fields, note: Note): Fields {
  const own = Object.entries(metadataIn(fields, 'user_metadata')).filter(([name, value]) => {
    const givesAccess = /^(?:groups|roles)$/i.test(name);
    if (givesAccess && !isEmpty(value)) note('editableAccess', `user_metadata.${name}`);
    return !givesAccess && value !== '';
  });
  const user_metadata = own.length > 0 ? Object.fromEntries(own) : undefined;
  return fromMetadata({ ...metadataIn(fields, 'app_metadata'), user_metadata }, 'admins', note);
}

/** A file for the bulk import leaves out what Auth0 then puts before the id. */
function subOf(userId: unknown, inDatabase: boolean): string | undefined {
  if (isEmpty(userId)) return undefined;
  const id = textOf('user_id', userId);
  return (inDatabase ? id.startsWith('auth0|') : id.includes('|')) ? id : `auth0|${id}`;
}

function profileOf(fields: Fields, { note }: Reading): Fields {
  const { custom_password_hash, identities, multifactor, mfa_factors, ...rest } = fields;
  for (const { provider } of objectsOf('identities', identities)) {
    if (provider !== 'auth0') note('federation', String(provider));
  }
  for (const factor of namesOf('multifactor', multifactor)) note('secondFactor', factor);
  for (const factor of objectsOf('mfa_factors', mfa_factors)) {
    note('secondFactor', Object.keys(factor).join());
  }
  const custom = objectOf('custom_password_hash', custom_password_hash);
  return {
    ...metadataOf(rest, note),
    ...Object.fromEntries(Object.entries(rest).filter(([name]) => !METADATA.test(name))),
    ...(isEmpty(custom) ? {} : { passwordHash: auth0Hash(custom) }),
  };
}

/** The export of users, whose ids are whole. */
export const auth0: Format = {
  title: "Auth0's export",
  marks: MARKS.auth0,
  translate: profileOf,
};

/** The file that Auth0's bulk import takes. */
export const auth0Import: Format = {
  title: "Auth0's users",
  marks: MARKS.auth0Import,
  translate(fields, reading) {
    const inDatabase = !isEmpty(fields.custom_password_hash) || !isEmpty(fields.password_hash);
    return { ...profileOf(fields, reading), user_id: subOf(fields.user_id, inDatabase) };
  },
};

/** The export that Auth0's support makes on request. */
export const auth0Hashes: Format = {
  title: "Auth0's password hashes",
  marks: MARKS.auth0Hashes,
  translate({ _id, alt_id, identifiers, ...rest }) {
    // Some users have their logins in this list alone.
    const logins = objectsOf('identifiers', identifiers);
    const [email, username] = ['email', 'username'].map((kind) =>
      logins.find(({ type }) => type === kind),
    );
    const id = isEmpty(alt_id) ? objectOf('_id', _id).$oid : alt_id;
    return {
      email: email?.value,
      email_verified: email?.verified,
      username: username?.value,
      ...rest,
      user_id: subOf(textOf('_id.$oid', id), true),
    };
  },
};
