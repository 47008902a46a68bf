import { InputError } from '@grantlog/input';
import type { InputFieldMap } from '@pothos/core';
import { builder } from '../graphql/builder.ts';
import { CLIENT, CLIENT_URLS, CLIENT_FLAGS, CLIENT_LISTS } from './client.ts';
import { AccessTokenFormat, ClientType, formatPatch, GrantType } from './enums.ts';
import { AccessTokenType, ClientProfile } from './enums.ts';
import { POLICY, policyInputs, type InputFields } from './token-policy.ts';

const ExchangePolicyInput = builder.inputType('ExchangePolicyInput', {
  description: 'What token exchange (RFC 8693) allows a client.',
  fields: (t) => ({
    subjectClientIds: t.idList({ description: CLIENT.subjectClientIds }),
    audiences: t.stringList({ description: CLIENT.audiences }),
  }),
});

function optionalSettings(t: InputFields): InputFieldMap {
  return {
    ...policyInputs(t),
    ...Object.fromEntries(
      CLIENT_FLAGS.map(([name, description]) => [name, t.boolean({ description })]),
    ),
    ...Object.fromEntries(
      CLIENT_LISTS.map(([name, description]) => [name, t.stringList({ description })]),
    ),
    ...Object.fromEntries(
      CLIENT_URLS.map(([name, description]) => [name, t.string({ description })]),
    ),
    jwks: t.field({ type: 'JSON', description: CLIENT.jwks }),
    exchange: t.field({ type: ExchangePolicyInput, description: CLIENT.exchange }),
    profile: t.field({ type: ClientProfile, description: CLIENT.profile }),
    accessTokenType: t.field({ type: AccessTokenType, description: CLIENT.accessTokenType }),
    allowedGroupIds: t.idList({ description: CLIENT.allowedGroupIds }),
  };
}

export const CreateClientInput = builder.inputType('CreateClientInput', {
  description: "A new client. A token setting that is absent follows the tenant's.",
  fields: (t) => ({
    name: t.string({ required: true, description: CLIENT.name }),
    type: t.field({
      type: ClientType,
      required: true,
      defaultValue: 'confidential',
      description: CLIENT.type,
    }),
    grantTypes: t.field({ type: [GrantType], required: true, description: CLIENT.grantTypes }),
    redirectUris: t.stringList({
      required: true,
      defaultValue: [],
      description: CLIENT.redirectUris,
    }),
    scopes: t.stringList({ required: true, defaultValue: [], description: CLIENT.scopes }),
    accessTokenFormat: t.field({
      type: AccessTokenFormat,
      required: true,
      defaultValue: 'jwt',
      description: POLICY.accessTokenFormat,
    }),
    resourceServer: t.boolean({
      required: true,
      defaultValue: false,
      description: CLIENT.resourceServer,
    }),
    ...optionalSettings(t),
    id: t.id({ description: 'The client_id that it had on another server.' }),
    secret: t.string({ description: 'The client secret that it had on another server.' }),
    signingSecret: t.string({ description: 'The HS256 key that it had on another server.' }),
  }),
});

export const UpdateClientInput = builder.inputType('UpdateClientInput', {
  description: 'A field that is absent stays, and one that is null goes back to its default.',
  fields: (t) => ({
    id: t.id({ required: true, description: 'The client.' }),
    name: t.string({ description: CLIENT.name }),
    grantTypes: t.field({ type: [GrantType], description: CLIENT.grantTypes }),
    redirectUris: t.stringList({ description: CLIENT.redirectUris }),
    scopes: t.stringList({ description: CLIENT.scopes }),
    accessTokenFormat: t.field({ type: AccessTokenFormat, description: POLICY.accessTokenFormat }),
    resourceServer: t.boolean({ description: CLIENT.resourceServer }),
    ...optionalSettings(t),
  }),
});

/**
 * The inputs hold a client's token settings beside the others, and the directory under `tokens`.
 * Gives `write` the directory's shape, and names a mistake as the caller wrote it.
 */
export async function withTokensNested<T>(
  input: { accessTokenFormat?: string | null | undefined },
  write: (settings: object) => Promise<T>,
): Promise<T> {
  const fields = Object.entries({
    ...input,
    accessTokenFormat: formatPatch(input.accessTokenFormat),
  });
  const own = fields.filter(([name]) => !Object.hasOwn(POLICY, name));
  const tokens = fields.filter(([name]) => Object.hasOwn(POLICY, name));
  try {
    return await write({ ...Object.fromEntries(own), tokens: Object.fromEntries(tokens) });
  } catch (error) {
    if (!(error instanceof InputError) || !error.field.startsWith('tokens')) throw error;
    // Only an algorithm can be at odds with the rest of the client.
    const algorithm = tokens.find(([, value]) => value === 'HS256')?.[0] ?? '';
    throw new InputError(
      error.field.slice('tokens.'.length) || algorithm,
      error.problem,
      error.code,
    );
  }
}
