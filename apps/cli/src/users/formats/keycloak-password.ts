import { BadRow, objectOf, type Fields } from '@grantlog/user-files';
import { z } from 'zod';

const WITHOUT = 'To import the user with no password, give --ignore credentials';

const stored = z.object({
  value: z.string(),
  salt: z.string().nullish(),
  // Before version 2.5, that was the only one.
  algorithm: z
    .string()
    .nullish()
    .transform((name) => name ?? 'pbkdf2'),
  hashIterations: z.coerce.number().int(),
  additionalParameters: z.record(z.string(), z.array(z.string())).nullish(),
});

const unpadded = (base64: string): string => base64.trim().replaceAll('=', '');

function hashOf(credential: z.infer<typeof stored>): string {
  const { value, salt, algorithm, hashIterations, additionalParameters } = credential;
  const tail = `${unpadded(salt ?? '')}$${unpadded(value)}`;
  if (/^pbkdf2(?:-sha256|-sha512)?$/.test(algorithm))
    return `$${algorithm}$${hashIterations}$${tail}`;
  // Extensions, such as the one for bcrypt, store a whole hash.
  if (value.startsWith('$')) return value;
  if (algorithm !== 'argon2') {
    throw new BadRow(
      `the password is hashed with ${algorithm}, which is not supported. ${WITHOUT}`,
    );
  }
  const one = (name: string, usual: string): string => additionalParameters?.[name]?.[0] ?? usual;
  const version = one('version', '1.3') === '1.0' ? 16 : 19;
  const costs = `m=${one('memory', '7168')},t=${hashIterations},p=${one('parallelism', '1')}`;
  return `$argon2${one('type', 'id')}$v=${version}$${costs}$${tail}`;
}

/** A credential of the type `password`, as the field `password` or `passwordHash`. */
export function keycloakPassword(credential: Fields): Fields {
  const { secretData, credentialData, hashedSaltedValue, value } = credential;
  // A file that was written for Keycloak's import may have the password itself.
  if (!secretData && !hashedSaltedValue && value) return { plainPassword: value };
  // Since version 8, the parts are in two texts of JSON.
  const parts = secretData
    ? {
        ...objectOf('secretData', secretData),
        additionalParameters: null,
        ...objectOf('credentialData', credentialData),
      }
    : { ...credential, value: hashedSaltedValue };
  const { data } = stored.safeParse(parts);
  if (data) return { passwordHash: hashOf(data) };
  throw new BadRow(`the password has no hash, which only kc.sh export writes. ${WITHOUT}`);
}
