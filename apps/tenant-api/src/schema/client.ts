import type { ClientRecord } from '@grantlog/directory';
import { builder } from '../graphql/builder.ts';
import { loaderOf } from '../graphql/loader.ts';
import { AccessTokenFormat, ClientSource, ClientType, GrantType } from './enums.ts';
import { AccessTokenType, ClientProfile, SigningAlgorithm } from './enums.ts';
import { LIFETIMES, POLICY } from './token-policy.ts';

export const CLIENT = {
  name: 'Shown on the consent page.',
  type: 'Whether it can keep a secret. It never changes.',
  grantTypes: 'The grants that it may use.',
  redirectUris:
    'The redirect URIs. They must match exactly, except for the port of a loopback URI.',
  scopes: 'What the client may ask for. A request with no scope gets these.',
  resourceServer: "May introspect other clients' access tokens in this tenant.",
  jwks: 'Public keys for `private_key_jwt`, as a JWK Set. The client then has no secret.',
  exchange: 'What token exchange allows it.',
  subjectClientIds: 'The clients whose tokens it may exchange.',
  audiences: 'The audiences that it may ask for in an exchange.',
  profile: 'A set of rules that it must follow. DEFAULT by default.',
  accessTokenType: 'The `typ` header of its JWT access tokens. AT_JWT by default.',
  allowedGroupIds: 'When not empty, only members of these groups may use the client.',
};

export const CLIENT_FLAGS = [
  ['firstParty', 'Skips the consent page.'],
  ['requirePkce', 'Must use PKCE. A public client must in any case.'],
  ['allowPlainPkce', 'May use the `plain` PKCE method besides `S256`.'],
  ['requirePushedRequests', 'Must push its authorization requests (RFC 9126).'],
  ['requireDpop', 'Must bind its tokens to a key (RFC 9449).'],
  ['requireDpopNonce', "Must put the server's nonce in its DPoP proofs."],
  ['requireSecondFactor', "Its users need a second factor, whatever the tenant's policy says."],
  ['allowHttpRedirects', 'Allows plain-HTTP redirect URIs on private IP addresses and names.'],
  ['rotateRefreshTokens', 'True by default. False needs a confidential client or DPoP.'],
  ['idTokenClaims', 'Whether ID tokens carry the claims of the granted scopes. True by default.'],
] as const;

export const CLIENT_LISTS = [
  ['postLogoutRedirectUris', 'The URIs to which a logout may redirect.'],
  ['allowedOrigins', 'Origins allowed by CORS, besides those of the redirect URIs.'],
  ['accessTokenClaims', "The user's claims to put in access tokens and introspection, by name."],
] as const;

export const CLIENT_URLS = [
  ['backchannelLogoutUri', 'The URL that is sent a logout token when a session ends.'],
  ['jwksUri', 'The URL of its public keys for `private_key_jwt`, in place of `jwks`.'],
  ['servedResource', 'Limits a resource server to the tokens of this API.'],
] as const;

const ExchangePolicy = builder.objectRef<ClientRecord['exchange']>('ExchangePolicy').implement({
  description: 'What token exchange (RFC 8693) allows a client.',
  fields: (t) => ({
    subjectClientIds: t.exposeIDList('subjectClientIds', { description: CLIENT.subjectClientIds }),
    audiences: t.exposeStringList('audiences', { description: CLIENT.audiences }),
  }),
});

export const Client = builder.objectRef<ClientRecord>('Client').implement({
  description: 'An app that gets tokens.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The OAuth client_id.' }),
    name: t.exposeString('name', { description: CLIENT.name }),
    type: t.expose('type', { type: ClientType, description: CLIENT.type }),
    grantTypes: t.expose('grantTypes', { type: [GrantType], description: CLIENT.grantTypes }),
    redirectUris: t.exposeStringList('redirectUris', { description: CLIENT.redirectUris }),
    scopes: t.exposeStringList('scopes', { description: CLIENT.scopes }),
    resourceServer: t.exposeBoolean('resourceServer', { description: CLIENT.resourceServer }),
    jwks: t.expose('jwks', { type: 'JSON', nullable: true, description: CLIENT.jwks }),
    exchange: t.expose('exchange', { type: ExchangePolicy, description: CLIENT.exchange }),
    profile: t.expose('profile', { type: ClientProfile, description: CLIENT.profile }),
    accessTokenType: t.expose('accessTokenType', {
      type: AccessTokenType,
      description: CLIENT.accessTokenType,
    }),
    allowedGroupIds: t.exposeIDList('allowedGroupIds', { description: CLIENT.allowedGroupIds }),
    disabled: t.exposeBoolean('disabled', { description: 'Whether it is disabled.' }),
    source: t.expose('source', { type: ClientSource, description: 'Who made it.' }),
    hasSecret: t.exposeBoolean('hasSecret', { description: 'Whether it has a client secret.' }),
    previousSecretExpiresAt: t.expose('previousSecretExpiresAt', {
      type: 'DateTime',
      nullable: true,
      description: 'Set while the secret before the current one still works.',
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When it last changed.' }),
  }),
});

for (const [name, description] of CLIENT_FLAGS) {
  builder.objectField(Client, name, (t) => t.exposeBoolean(name, { description }));
}
for (const [name, description] of CLIENT_LISTS) {
  builder.objectField(Client, name, (t) => t.exposeStringList(name, { description }));
}
for (const [name, description] of CLIENT_URLS) {
  builder.objectField(Client, name, (t) => t.exposeString(name, { nullable: true, description }));
}

function override(name: keyof typeof POLICY): { nullable: true; description: string } {
  return { nullable: true, description: `${POLICY[name]} Null means the tenant's default.` };
}

builder.objectFields(Client, (t) => ({
  accessTokenFormat: t.field({
    type: AccessTokenFormat,
    description: POLICY.accessTokenFormat,
    resolve: ({ tokens }) => tokens.accessTokenFormat ?? 'default',
  }),
  audience: t.stringList({ ...override('audience'), resolve: ({ tokens }) => tokens.audience }),
}));
for (const name of ['accessTokenAlgorithm', 'idTokenAlgorithm'] as const) {
  builder.objectField(Client, name, (t) =>
    t.field({ type: SigningAlgorithm, ...override(name), resolve: ({ tokens }) => tokens[name] }),
  );
}
for (const name of LIFETIMES) {
  builder.objectField(Client, name, (t) =>
    t.int({ ...override(name), resolve: ({ tokens }) => tokens[name] }),
  );
}

export const clientLoader = loaderOf((directory) => directory.clients);
