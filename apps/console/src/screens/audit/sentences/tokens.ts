import { inWords, say, type Phrase, type Sentences, type Subject } from './phrase.ts';

const GRANT_TYPES = {
  authorization_code: ', by redeeming a code',
  password: ', with their password',
  refresh_token: ', with a refresh token',
  implicit: ', by the implicit grant',
  'urn:ietf:params:oauth:grant-type:device_code': ', by redeeming a device code',
};

const REVOCATIONS = {
  client_request: 'the client asked for it',
  tenant_request: 'the tenant asked for it',
  code_reuse: 'its code was used twice',
  refresh_token_reuse: 'a refresh token was used twice',
};

const REJECTIONS = {
  unknown_client: 'no enabled client has the id that it sent',
  wrong_method: 'it used the wrong method',
  wrong_secret: 'the secret was wrong',
  bad_assertion: 'its assertion was not valid',
  replayed_assertion: 'its assertion had been used before',
};

function issued({ client, user, has, text }: Subject): Phrase {
  const tokens = has('refreshToken') ? 'an access token and a refresh token' : 'an access token';
  const how = Object.entries(GRANT_TYPES).find(([type]) => type === text('grantType'))?.[1];
  return say`${client} got ${tokens} for ${user ?? 'itself'}${how ?? ''}`;
}

const scopeAt = ({ list, all }: Subject, path: string): Phrase =>
  list(path)?.length === 0 ? [] : say`, for ${all('code', path)}`;

const forUser = ({ user }: Subject): Phrase => (user ? say` for ${user}` : []);

export const TOKEN_SENTENCES: Sentences = {
  'token.issued': issued,
  'token.refreshed': (e) =>
    e.has('retry')
      ? say`${e.client} repeated a refresh for ${e.user} within the grace window`
      : say`${e.client} refreshed its tokens for ${e.user}`,
  'token.exchanged': (e) =>
    say`${e.client} exchanged a token${forUser(e)}, and got one for ${e.all('code', 'accessToken.audience')}`,
  'token.revoked': (e) => say`An access token of ${e.client}${forUser(e)} was revoked`,
  'spend.voided': (e) =>
    say`A request of ${e.client} got a 503, so its code or token does not count as used`,
  'device.requested': (e) =>
    say`${e.client} asked to be authorized on a device${scopeAt(e, 'device.scope')}`,
  'request.pushed': (e) => say`${e.client} pushed an authorization request`,
  'assertion.spent': (e) => say`${e.client} used an assertion that was dated ahead or had no iat`,
  'client.rejected': (e) =>
    say`${e.client ?? 'A client'} failed to authenticate: ${inWords(e.text('reason'), REJECTIONS)}`,

  'grant.authorized': (e) =>
    say`${e.user} authorized ${e.client}${e.has('device') ? ' on a device' : ''}${scopeAt(e, 'grant.scope')}`,
  'grant.denied': (e) => say`${e.user} refused to authorize ${e.client}`,
  'grant.revoked': (e) =>
    say`The grant from ${e.user} to ${e.client} was revoked: ${inWords(e.text('reason'), REVOCATIONS)}`,
  'consent.given': (e) =>
    e.has('implied')
      ? say`Consent from ${e.user} was implied for the first-party client ${e.client}`
      : say`${e.user} gave consent to ${e.client}${scopeAt(e, 'scope')}`,
  'consent.withdrawn': (e) =>
    say`The consent from ${e.user} to ${e.client} was withdrawn, and its grants were revoked`,
};
