import { decodeJwt } from 'jose';
import { levelOf } from './factors.ts';
import { byRefresh } from './rules.ts';
import { formOf } from './choices.ts';
import { agree, scopeIn, sorted } from './walk.ts';

export const audienceOf = ({ tenant }, apis) =>
  apis.length > 0 ? sorted(apis.map(({ resource }) => resource)) : [tenant.issuer];

/** Compares the `acr` and `amr` among some claims with those of a grant or a token. */
export function agreeOnLevel(walk, about, { acr, amr }, { level }) {
  if (walk.has('second factor')) agree(`the level in ${about}`, { acr, amr }, level ?? {});
}

function agreeOnIdToken(walk, { id_token }, grant) {
  if (id_token) agreeOnLevel(walk, `an ID token of ${grant.name}`, decodeJwt(id_token), grant);
}

/** Posts to `/token`, and compares the answer with `expected`. Gives the tokens, if there are any. */
export async function askForTokens(walk, about, client, form, expected) {
  const { status, body } = await walk.tenant.post('/token', form, client);
  const actual = status === 200 ? { scope: scopeIn(body.scope) } : { error: body.error };
  agree(
    about,
    actual,
    expected.error ? { error: expected.error } : { scope: sorted(expected.scope) },
  );
  return status === 200 ? body : undefined;
}

export function keepToken(walk, { access_token: value }, client, access, origin = {}) {
  const token = {
    name: walk.nameFor('token'),
    value,
    client,
    format: client.format,
    level: (origin.grant ?? origin.original)?.level,
    ...access,
    ...origin,
  };
  walk.model.tokens.push(token);
  walk.tell(' ', token.name, token.scope, audienceOf(walk, token.apis));
}

export function newGrant(walk, client, user, access, methods) {
  const grant = { name: walk.nameFor('grant'), client, user, ...access, level: levelOf(methods) };
  walk.model.grants.push(grant);
  walk.tell(' ', grant.name, access.scope, audienceOf(walk, access.apis));
  return grant;
}

export function keepFirstTokens(walk, grant, tokens, access) {
  const { client, user } = grant;
  agree('a refresh token', tokens.refresh_token !== undefined, client.refreshes);
  agree('an ID token', tokens.id_token !== undefined, access.scope.includes('openid'));
  agreeOnIdToken(walk, tokens, grant);
  grant.refreshToken = tokens.refresh_token;
  keepToken(walk, tokens, client, access, { user, grant });
}

/** Uses a grant's refresh token, and keeps the next one. */
export async function refresh(walk, grant, asked = {}) {
  const { client, refreshToken } = grant;
  const access = byRefresh(walk.model, grant, asked);
  const form = formOf(asked, { grant_type: 'refresh_token', refresh_token: refreshToken });
  const tokens = await askForTokens(walk, `a refresh of ${grant.name}`, client, form, access);
  if (!tokens) return undefined;
  const { refresh_token: next = refreshToken } = tokens;
  agree('rotation', next !== refreshToken, client.rotates);
  if (client.rotates) Object.assign(grant, { usedToken: refreshToken, refreshToken: next });
  agreeOnIdToken(walk, tokens, grant);
  return { tokens, access };
}
