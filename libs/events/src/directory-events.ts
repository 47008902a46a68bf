import { z } from 'zod';
import { clientId, define, scope, userId, type Definition } from './definition.ts';

const configVersion = z.int().describe("The tenant's configuration version after the change.");
const userEpoch = z.int().describe("The user's tokens and sessions below this epoch are revoked.");
export const userVersion = z.int().describe("The user's version after the change.");
export const changed = z.array(z.string()).describe('The names of the fields that changed.');
const keyId = z.string().describe('The kid.');
const algorithm = z.string();
const apiKeyId = z.string();
const initialTokenId = z.string().describe('The initial access token (RFC 7591 §3), by its id.');
const resource = z.string().describe("The API's resource indicator.");

export function change<Shape extends z.ZodRawShape>(
  summary: string,
  shape: Shape,
): Definition<Shape> {
  return define(['tenants'], summary, shape);
}

/** A change that raises the version: to what replicas cache, or one that a restore must not undo. */
export function configChange<Shape extends z.ZodRawShape>(
  summary: string,
  shape: Shape,
): Definition<Shape & { configVersion: typeof configVersion }> {
  return change(summary, { ...shape, configVersion });
}

const changedUser = { userId, userVersion: userVersion.optional() };

export const directoryEvents = {
  'grantlog.tenant.created.v1': configChange('A tenant was created.', { slug: z.string() }),
  'grantlog.tenant.updated.v1': configChange("A tenant's settings changed.", {
    changed,
    restrictedScopes: scope.optional().describe('The scopes that the change restricted, if any.'),
  }),
  'grantlog.tenant.suspended.v1': configChange(
    'A tenant was suspended. Its tokens were revoked.',
    {},
  ),
  'grantlog.tenant.resumed.v1': configChange('A tenant was resumed.', {}),
  'grantlog.tenant.revoked.v1': configChange(
    "All of a tenant's tokens and sessions were revoked.",
    {
      reason: z
        .string()
        .optional()
        .describe('log_gap when the event log had lost records. Absent when someone asked for it.'),
    },
  ),
  'grantlog.tenant.rotated.v1': configChange("A tenant's internal secret was replaced.", {}),
  'grantlog.tenant.deleted.v1': configChange('A tenant and its data were erased.', {}),

  'grantlog.apikey.created.v1': change('An API key was made.', { apiKeyId, role: z.string() }),
  'grantlog.apikey.revoked.v1': configChange('An API key was revoked.', { apiKeyId }),

  'grantlog.initialtoken.created.v1': change('An initial access token was made.', {
    initialTokenId,
  }),
  'grantlog.initialtoken.revoked.v1': change('An initial access token was revoked.', {
    initialTokenId,
  }),

  'grantlog.client.created.v1': configChange('A client was created.', {
    clientId,
    initialTokenId: initialTokenId.optional(),
  }),
  'grantlog.client.updated.v1': configChange('A client changed.', { clientId, changed }),
  'grantlog.client.rotated.v1': configChange("A client's secret was replaced.", {
    clientId,
    overlapSeconds: z.int(),
  }),
  'grantlog.client.disabled.v1': configChange('A client was disabled. Its tokens were revoked.', {
    clientId,
  }),
  'grantlog.client.enabled.v1': configChange('A client was enabled.', { clientId }),
  'grantlog.client.revoked.v1': configChange("All of a client's tokens were revoked.", {
    clientId,
  }),
  'grantlog.client.deleted.v1': configChange('A client was deleted. Its tokens were revoked.', {
    clientId,
    reason: z
      .string()
      .optional()
      .describe('Is unused when the client had registered itself, and no user used it in time.'),
  }),

  'grantlog.key.published.v1': configChange('A signing key entered the JWKS.', {
    keyId,
    algorithm,
  }),
  'grantlog.key.activated.v1': configChange('A key began to sign.', { keyId, algorithm }),
  'grantlog.key.retired.v1': configChange('A key stopped signing.', { keyId, algorithm }),
  'grantlog.key.removed.v1': configChange('A retired key left the JWKS.', { keyId, algorithm }),
  'grantlog.key.revoked.v1': configChange('A key was revoked. Its tokens were revoked.', {
    keyId,
    algorithm,
  }),

  'grantlog.api.created.v1': configChange('An API was defined.', { resource }),
  'grantlog.api.updated.v1': configChange('An API changed.', { resource, changed }),
  'grantlog.api.deleted.v1': configChange('An API was deleted.', { resource }),

  'grantlog.user.created.v1': change('A user was created.', { userId }),
  'grantlog.user.updated.v1': change('A user changed.', { ...changedUser, changed }),
  'grantlog.password.changed.v1': change("A user's password was set.", {
    ...changedUser,
    userEpoch: userEpoch.optional(),
  }),
  'grantlog.password.exported.v1': change('The operator exported a page of password hashes.', {
    count: z.int().describe('How many hashes the page held.'),
  }),
  'grantlog.user.disabled.v1': change('A user was disabled.', { ...changedUser, userEpoch }),
  'grantlog.user.enabled.v1': change('A user was enabled.', changedUser),
  'grantlog.user.revoked.v1': change("All of a user's tokens and sessions were revoked.", {
    ...changedUser,
    userEpoch,
  }),
  'grantlog.user.erased.v1': change('A user was erased.', { ...changedUser, userEpoch }),

  'grantlog.consent.given.v1': change("A user's consent was remembered.", {
    userId,
    clientId,
    scope: scope.describe(
      'Every scope consented to so far. Beyond 100, only those just asked for.',
    ),
    resources: z.array(resource).optional().describe('The APIs just asked for.'),
    claims: z.array(z.string()).optional().describe('The claims just asked for by name alone.'),
    implied: z.boolean().optional().describe('True if a first-party client got it with no page.'),
  }),
  'grantlog.consent.withdrawn.v1': change(
    "A user's consent to a client was withdrawn, and its grants were revoked.",
    {
      userId,
      clientId,
      consentEpoch: z
        .int()
        .describe("The user's grants to the client below this epoch are revoked."),
    },
  ),
};
