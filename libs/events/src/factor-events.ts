import { z } from 'zod';
import { clientId, define, userId } from './definition.ts';
import { change, userVersion } from './directory-events.ts';

const factorId = z.string().describe('The authenticator app or passkey, by its id.');
const factor = {
  userId,
  userVersion,
  factorId,
  kind: z.string().describe('One of totp and passkey. Later releases may add others.'),
};

export const factorEvents = {
  'grantlog.factor.added.v1': change('A user added an authenticator app or a passkey.', factor),
  'grantlog.factor.removed.v1': change(
    'A factor was removed or replaced. The recovery codes go with the last one.',
    factor,
  ),
  'grantlog.factor.renamed.v1': change('A passkey was given another name.', { userId, factorId }),
  'grantlog.factor.reset.v1': change("An admin removed all of a user's factors.", {
    userId,
    userVersion,
  }),
  'grantlog.factor.failed.v1': define(['tokens'], 'A code or a passkey was refused.', {
    userId: userId.optional().describe('Absent for a passkey that nobody has.'),
    clientId: clientId.optional(),
    kind: z.string().describe('One of totp, recovery_code and passkey.'),
    reason: z.string().describe('Such as wrong_code, used_code or throttled.'),
  }),
  'grantlog.recoverycodes.created.v1': change(
    'A user got recovery codes, in place of any others.',
    {
      userId,
      userVersion,
    },
  ),
  'grantlog.recoverycodes.used.v1': change('A user signed in with a recovery code.', {
    userId,
    userVersion,
    recoveryCodeId: z.string().describe('The code, by an id that says nothing of it.'),
    remaining: z.int().describe('How many unused codes the user has left.'),
  }),
};
