import { z } from 'zod';
import {
  accessToken,
  deviceRequest,
  grant,
  refreshToken,
  requestEpochs,
  spend,
} from './credentials.ts';
import { clientId, define, hash, seconds, userId } from './definition.ts';

export const tokenEvents = {
  'grantlog.token.issued.v1': define(['tokens', 'grants'], 'A client was given tokens.', {
    grantType: z
      .string()
      .describe(
        'The grant_type of the request, or "implicit". It is "refresh_token" for a refresh that does not rotate.',
      ),
    accessToken,
    refreshToken: refreshToken.optional(),
    grant: grant.optional(),
    spend: spend.optional(),
  }),
  'grantlog.token.refreshed.v1': define(['grants'], 'A refresh token was used.', {
    accessToken,
    refreshToken,
    grant,
    spend,
    retry: z.boolean().describe('A repeat inside the grace window, given the same successor.'),
  }),
  'grantlog.token.exchanged.v1': define(['tokens', 'grants'], 'A token was exchanged.', {
    accessToken,
  }),
  'grantlog.token.revoked.v1': define(['grants'], 'One access token was revoked.', {
    hash,
    tokenId: z.string().describe('The jti claim.'),
    clientId,
    userId: userId.optional(),
    grantId: z.string().optional(),
    expiresAt: seconds.describe('When the token would have expired, in seconds since 1970.'),
  }),
  'grantlog.spend.voided.v1': define(
    ['grants'],
    'A request that used a one-time credential got a 503. Nothing that it issued left the server.',
    {
      eventId: z.string().describe('The void event, which may or may not be in the log.'),
      spend,
      clientId,
      userId: userId.optional(),
      grantId: z.string().optional(),
    },
  ),
  'grantlog.device.requested.v1': define(['tokens'], 'A device asked for authorization.', {
    device: deviceRequest,
  }),
  'grantlog.request.pushed.v1': define(['tokens'], 'A client pushed an authorization request.', {
    hash,
    clientId,
    sealed: z.string().describe('The parameters, encrypted under a key in the request_uri.'),
    expiresAt: seconds,
    epochs: requestEpochs,
  }),
  'grantlog.assertion.spent.v1': define(
    ['tokens'],
    'A client authenticated with an assertion that was dated ahead or had no iat.',
    { clientId, spend },
  ),
  'grantlog.client.rejected.v1': define(['tokens'], 'A client failed to authenticate.', {
    clientId: clientId
      .optional()
      .describe('Absent when no enabled client has the id that was sent.'),
    reason: z
      .string()
      .describe(
        'One of unknown_client, wrong_method, wrong_secret, bad_assertion and replayed_assertion.',
      ),
  }),
};
