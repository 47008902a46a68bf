// What the manual says of second factors. A session is the list of methods that it has proved. The
// issuer's host is an IP address, so there are no passkeys, and nobody can reach `phr`.

const hasProved = (methods) => methods.includes('otp');

/** The `acr` and `amr` of a sign-in by these methods. */
export const levelOf = (methods) =>
  hasProved(methods) ? { acr: 'mfa', amr: [...methods, 'mfa'] } : { acr: 'basic', amr: methods };

/** Whether `acr_values` make a user who has proved one factor give a second. */
function wishesFactor({ policy }, user, acrValues, silent) {
  if (policy === 'OFF' || (silent && acrValues.includes('basic'))) return false;
  const reachable = acrValues.find((acr) => acr === 'basic' || (acr === 'mfa' && user.app));
  return reachable ? reachable === 'mfa' : acrValues.includes('mfa');
}

/** 'prove' or 'enrol', if a user who has given `methods` owes a second factor. */
export function factorStep(model, user, methods, { client, acrValues = [], silent } = {}) {
  const isCalledFor =
    model.policy === 'REQUIRED' ||
    (model.policy === 'OPTIONAL' && user.app) ||
    client?.requiresFactor ||
    wishesFactor(model, user, acrValues, silent);
  if (!isCalledFor || hasProved(methods)) return undefined;
  return user.app ? 'prove' : 'enrol';
}
