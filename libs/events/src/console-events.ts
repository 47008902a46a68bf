import { z } from 'zod';
import { userId } from './definition.ts';
import { change, configChange } from './directory-events.ts';

const role = z.string().describe('The role in the console: admin, read_only or audit_only.');
const namedAdmin = userId.optional().describe('Set for a named admin, and not for an API key.');

export const consoleEvents = {
  'grantlog.admin.assigned.v1': configChange('A user was given a role in the console.', {
    userId,
    role,
    previousRole: z.string().optional().describe('The role that it replaced, if any.'),
  }),
  'grantlog.admin.removed.v1': configChange('A user lost their role in the console.', {
    userId,
    role,
  }),
  'grantlog.console.opened.v1': change('Someone signed in to the console.', {
    userId: namedAdmin,
    role,
  }),
  'grantlog.console.closed.v1': change('Someone signed out of the console.', {
    userId: namedAdmin,
  }),
};
