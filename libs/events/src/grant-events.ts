import { z } from 'zod';
import { code, grant, session, spend } from './credentials.ts';
import { clientId, define, hash, scope, seconds, userId } from './definition.ts';

const device = z
  .object({ hash, expiresAt: seconds })
  .optional()
  .describe('The device code that this answers.');

export const grantEvents = {
  'grantlog.grant.authorized.v1': define(['grants'], 'A user authorized a client.', {
    grant,
    code: code.optional().describe('Absent for a device. That of an implicit grant is never sent.'),
    device,
    spend: spend.optional(),
  }),
  'grantlog.grant.denied.v1': define(['grants'], 'A user refused a client.', {
    clientId,
    userId,
    scope,
    device,
    spend: spend.optional(),
  }),
  'grantlog.grant.revoked.v1': define(['grants'], 'A grant was revoked, with all its tokens.', {
    grantId: z.string(),
    clientId,
    userId,
    reason: z
      .string()
      .describe('One of client_request, tenant_request, code_reuse and refresh_token_reuse.'),
    expiresAt: seconds.describe('When the grant would have expired, in seconds since 1970.'),
  }),
  'grantlog.session.started.v1': define(['grants'], 'A user signed in.', {
    session,
    replaces: z
      .object({ hash, expiresAt: seconds })
      .optional()
      .describe("The browser's earlier cookie, which this one replaces."),
  }),
  'grantlog.session.ended.v1': define(['grants'], 'A browser session ended.', {
    sessionId: z.string(),
    userId,
    reason: z.string().describe('One of logout, account_page, other_user and tenant_request.'),
    clientIds: z.array(clientId).describe('The clients that signed in through the session.'),
    domain: z.string().optional().describe("The tenant's own domain at which it began, if any."),
    expiresAt: seconds.describe('When the session would have expired, in seconds since 1970.'),
  }),
  'grantlog.signin.failed.v1': define(['tokens'], 'A password was refused.', {
    userId: userId.optional().describe('Absent when no account has the name that was typed.'),
    clientId: clientId.optional(),
    reason: z
      .string()
      .describe(
        'One of unknown_user, wrong_password, disabled and throttled. From the password grant, also second_factor_required and email_unverified.',
      ),
  }),
  'grantlog.throttle.lifted.v1': define(['tokens'], "A user's failed sign-ins were forgotten.", {
    userId,
  }),
};
