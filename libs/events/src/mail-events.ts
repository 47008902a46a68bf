import { z } from 'zod';
import { define } from './definition.ts';

const messageId = z.string().describe('The message, as in the list of mail.');

export const mailEvents = {
  'grantlog.mail.tested.v1': define(['tenants'], 'A test message was queued.', { messageId }),
  'grantlog.mail.retried.v1': define(['tenants'], 'A waiting message was made due at once.', {
    messageId,
  }),
};
