import { enabledClient, formOf, isServed, oneOf, requestOf, someOf } from './choices.ts';
import { factorStep } from './factors.ts';
import { giveConsent, SCOPES } from './model.ts';
import { byExchange, forClient, forUser, givenBy, underGrant } from './rules.ts';
import { askForTokens, keepFirstTokens, keepToken, newGrant, refresh } from './tokens.ts';
import { agree, RESOURCES } from './walk.ts';

const MAX_EXCHANGES = 3;
const PASSWORD_ERRORS = { 'not in the group': 'invalid_grant', 'no role': 'invalid_scope' };

const depthOf = ({ original }) => (original ? 1 + depthOf(original) : 0);

async function clientCredentials(walk, random) {
  const client = enabledClient(walk, random);
  if (!client) return;
  const request = requestOf(walk, random, client);
  walk.tell('client credentials', client.id, request);
  const access = forClient(walk.model, client, request);
  const form = formOf(request, { grant_type: 'client_credentials' });
  const tokens = await askForTokens(walk, 'client credentials', client, form, access);
  if (tokens) keepToken(walk, tokens, client, access);
}

async function passwordGrant(walk, random) {
  const { model } = walk;
  const client = enabledClient(walk, random);
  const user = oneOf(random, model.users.values(), ({ disabled }) => !disabled);
  if (!client || !user) return;
  const request = requestOf(walk, random, client);
  walk.tell('password grant', client.id, user.id, request);
  const asked = forUser(model, client, request);
  const given = asked.error ? asked : givenBy(model, user, client, asked);
  const isKeptOut = user.disabled || factorStep(model, user, ['pwd'], { client });
  const refusal = asked.error ?? (isKeptOut ? 'invalid_grant' : PASSWORD_ERRORS[given.error]);
  const access = refusal ? { error: refusal } : underGrant(model, { client, user, ...given });
  const form = formOf(request, {
    grant_type: 'password',
    username: user.email,
    password: user.password,
  });
  const tokens = await askForTokens(walk, 'a password grant', client, form, access);
  if (!tokens) return;
  giveConsent(user, client, given);
  keepFirstTokens(walk, newGrant(walk, client, user, given, ['pwd']), tokens, access);
}

function heldGrant(walk, random, field) {
  const held = walk.model.grants.filter((grant) => grant[field] && isServed(walk, grant.client));
  return oneOf(random, held, ({ revoked }) => !revoked);
}

async function refreshForPart(walk, random) {
  const grant = heldGrant(walk, random, 'refreshToken');
  if (!grant) return;
  const part = someOf(random, random.oneIn(5) ? SCOPES : grant.scope, 60);
  const asked = { scope: part.length > 0 && !random.oneIn(3) ? part : undefined };
  // Which of two mistakes is named is left open.
  if (random.oneIn(3) && !underGrant(walk.model, grant, asked).error) {
    asked.resource = oneOf(random, walk.model.apis.values(), (api) =>
      grant.apis.includes(api),
    )?.resource;
  }
  walk.tell('refresh', grant.name, asked);
  const { tokens, access } = (await refresh(walk, grant, asked)) ?? {};
  if (tokens) keepToken(walk, tokens, grant.client, access, { user: grant.user, grant });
}

async function reuseRefreshToken(walk, random) {
  const grant = heldGrant(walk, random, 'usedToken');
  if (!grant?.client.refreshes) return;
  walk.tell('reuse', grant.name);
  const form = { grant_type: 'refresh_token', refresh_token: grant.usedToken };
  await askForTokens(walk, 'a used refresh token', grant.client, form, { error: 'invalid_grant' });
  grant.revoked = true;
}

async function exchange(walk, random) {
  const { model } = walk;
  const client = enabledClient(walk, random);
  const shallow = model.tokens.filter((token) => depthOf(token) < MAX_EXCHANGES);
  const original = oneOf(random, shallow, (token) => model.isActive(token) && token.user);
  if (!client || !original) return;
  const fits = (resource) =>
    model.apis.get(resource)?.scopes.some((name) => original.scope.includes(name));
  const part = someOf(random, original.scope, 50);
  const scope = part.length > 0 && random.oneIn(3) ? part : undefined;
  const asked = { scope, resource: oneOf(random, RESOURCES, fits) };
  walk.tell('exchange', original.name, client.id, asked);
  const access = byExchange(model, client, original, asked);
  const form = formOf(asked, {
    grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
    subject_token_type: 'urn:ietf:params:oauth:token-type:access_token',
    subject_token: original.value,
  });
  const tokens = await askForTokens(walk, `an exchange of ${original.name}`, client, form, access);
  if (tokens) keepToken(walk, tokens, client, access, { user: original.user, original });
}

async function revoke(walk, random) {
  const tokens = walk.model.tokens.filter(({ client }) => isServed(walk, client));
  const chosen = random.oneIn(3) ? heldGrant(walk, random, 'refreshToken') : oneOf(random, tokens);
  if (!chosen) return;
  walk.tell('revoke', chosen.name);
  const form = { token: chosen.value ?? chosen.refreshToken };
  agree('a revocation', (await walk.tenant.post('/revoke', form, chosen.client)).status, 200);
  chosen.revoked = true;
}

export const CLIENT_STEPS = {
  'client credentials': [3, clientCredentials],
  'password grant': [5, passwordGrant],
  refresh: [10, refreshForPart],
  'reuse a refresh token': [1, reuseRefreshToken],
  exchange: [10, exchange],
  revoke: [2, revoke],
};
