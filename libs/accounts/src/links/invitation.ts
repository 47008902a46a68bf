import { displayName, line, parseFields, setOf, whole } from '@grantlog/input';
import { DAY_SECONDS } from '@grantlog/runtime';
import { z } from 'zod';
import { unlessBlank } from '../users/profile.ts';
import { isPlainMailbox, MAX_EMAIL_LENGTH } from './mailbox.ts';

const newInvitation = z.strictObject({
  email: line(MAX_EMAIL_LENGTH).refine(isPlainMailbox, 'must be an e-mail address'),
  name: unlessBlank(displayName).optional(),
  language: line(35).optional(),
  groupIds: setOf(z.string(), 50).default([]),
  roleIds: setOf(z.string(), 50).default([]),
  clientId: z.string().optional(),
  lifeSeconds: whole(1, 30 * DAY_SECONDS).default(7 * DAY_SECONDS),
  sendEmail: z.boolean().default(true),
});

export type NewInvitation = z.infer<typeof newInvitation>;

export function parseInvitation(input: unknown): NewInvitation {
  return parseFields(newInvitation, input);
}
