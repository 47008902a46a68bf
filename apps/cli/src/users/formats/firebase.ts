import { BadFile, BadRow, isEmpty, MARKS, objectOf, objectsOf, textOf } from '@grantlog/user-files';
import { standardBase64 } from './firebase-parameters.ts';
import type { Format, Reading } from './format.ts';
import { fromMetadata } from './metadata.ts';

// "REDACTED" in base64.
const WITHHELD = 'UkVEQUNURUQ=';

function hashOf(hash: unknown, salt: unknown, { firebase }: Reading): string | undefined {
  if (isEmpty(hash)) return undefined;
  if (hash === WITHHELD) {
    throw new BadRow('Firebase withheld the hash. Export with an account that may read hashes');
  }
  if (!firebase) {
    throw new BadFile(
      "Firebase's passwords need the project's hash parameters. Its console shows them under " +
        'Authentication, Users, Password hash parameters. Save them in a file, and name it in ' +
        '--firebase-hash-config',
    );
  }
  if (isEmpty(salt)) throw new BadRow('passwordHash has no salt');
  const { memCost, rounds, saltSeparator, signerKey } = firebase;
  const own = [textOf('salt', salt), textOf('passwordHash', hash)].map(standardBase64);
  return ['$firescrypt', `ln=${memCost},r=${rounds},p=1`, ...own, saltSeparator, signerKey].join(
    '$',
  );
}

function firebaseFormat(claimWriters: 'admins' | 'users'): Format {
  return {
    title: "Firebase's export",
    marks: MARKS.firebase,
    translate(fields, reading) {
      const { localId, passwordHash, salt, customAttributes, ...others } = fields;
      const { providerUserInfo, mfaInfo, ...profile } = others;
      const { note } = reading;
      const providers = objectsOf('providerUserInfo', providerUserInfo);
      if ([profile.email, profile.phoneNumber, providers].every(isEmpty)) {
        return void note('notPerson', 'anonymous users');
      }
      for (const { providerId } of providers) {
        if (providerId !== 'password') note('federation', String(providerId));
      }
      if (!isEmpty(mfaInfo)) note('secondFactor', 'mfaInfo');
      return {
        ...profile,
        ...fromMetadata(objectOf('customAttributes', customAttributes), claimWriters, note),
        id: localId,
        passwordHash: hashOf(passwordHash, salt, reading),
      };
    },
  };
}

export const firebase = firebaseFormat('admins');

/** Firebase does not escape a display name in CSV, so a user can write the cells that follow it. */
export const firebaseCsv = firebaseFormat('users');
