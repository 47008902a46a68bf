import { z } from 'zod';
import { userId } from './definition.ts';
import { change } from './directory-events.ts';

const linkId = z.string().describe('Names the link and its code. It is no part of either.');
const invitationId = z.string().describe('The invitation, by its id.');
const purpose = z
  .string()
  .describe('One of signUp, invitation, verifyEmail, resetPassword and confirmNewEmail.');

export const linkEvents = {
  'grantlog.link.requested.v1': change('Someone asked for a link to an e-mail address.', {
    linkId,
    purpose,
    outcome: z
      .string()
      .describe(
        'mailed, copied by an admin, or withheld: the e-mail address was unknown or taken.',
      ),
    userId: userId.optional(),
    invitationId: invitationId.optional(),
  }),
  'grantlog.link.used.v1': change('A link or its code was used.', {
    linkId,
    purpose,
    userId,
    typed: z.boolean().describe('Whether it was the code.'),
  }),
  'grantlog.invitation.created.v1': change('Someone was invited.', {
    invitationId,
    groupIds: z.array(z.string()).describe('The groups that they will join.'),
    roleIds: z.array(z.string()).describe('The roles that they will get.'),
  }),
  'grantlog.invitation.revoked.v1': change('An invitation was revoked.', { invitationId }),
  'grantlog.invitation.accepted.v1': change('An invitation became a user.', {
    invitationId,
    userId,
  }),
};
