import { isReservedClaim } from '@grantlog/accounts';
import { isEmpty, type Fields, type Note } from '@grantlog/user-files';

// RFC 9068 §2.2.3.1, and the singular, which Firebase's and .NET's apps often read.
const ACCESS = /^(?:groups?|roles?|entitlements)$/i;

const isNames = (value: unknown): boolean =>
  [value].flat().every((each) => typeof each === 'string');

/**
 * What another server kept beside a profile, as `claims`, `groups` and `roles`. It gives access
 * only if administrators alone could write it.
 */
export function fromMetadata(metadata: Fields, writers: 'admins' | 'users', note: Note): Fields {
  const access: Fields = {};
  const claims = Object.entries(metadata).filter(([name, value]) => {
    if (value === undefined || value === '') return false;
    if (writers === 'users' && ACCESS.test(name)) note('editableAccess', name);
    else if (writers === 'users' && name === 'phone_number_verified') note('unusableClaim', name);
    else if (isReservedClaim(name)) note('unusableClaim', name);
    else if (name !== 'groups' && name !== 'roles') return true;
    else if (isNames(value)) access[name] = value;
    else if (!isEmpty(value)) note('unusableClaim', name);
    return false;
  });
  for (const [name] of claims) note('claim', name);
  return { ...access, claims: Object.fromEntries(claims) };
}
