import { isServed } from './choices.ts';
import { groupsOf, scopeNow } from './roles.ts';
import { byRefresh } from './rules.ts';
import { agreeOnLevel, audienceOf, refresh } from './tokens.ts';
import { agree, scopeIn, sorted } from './walk.ts';

// Revoked ones are kept as well, since a fault may bring one back.
const KEPT = { tokens: 6, grants: 4, devices: 2 };

const INACTIVE = { active: false };

function forgetSome({ model }, random) {
  for (const [kind, most] of Object.entries(KEPT)) {
    while (model[kind].length > most) {
      const older = model[kind].slice(0, -1);
      const revoked = older.filter((one) =>
        kind === 'tokens' ? !model.isActive(one) : one.revoked,
      );
      const gone = random.pick(revoked.length > 1 ? revoked : older);
      // It can still be the grant or the original of a token that is kept.
      model.forgotten.push(gone);
      model[kind] = model[kind].filter((one) => one !== gone);
    }
  }
}

/** What `explainToken` says of each value, in one query. */
async function explanationsOf({ tenant }, values) {
  const fields = values.map(
    (value, n) => `t${n}: explainToken(token: "${value}") { active scopes }`,
  );
  const { data, errors } = await tenant.graphql(`{ __typename ${fields.join(' ')} }`);
  agree('explainToken', { errors }, {});
  const reportOf = (told) => (told?.active ? { scope: sorted(told.scopes) } : INACTIVE);
  return new Map(values.map((value, n) => [value, reportOf(data[`t${n}`])]));
}

async function introspection({ tenant }, token, client) {
  const { body } = await tenant.post('/introspect', { token }, client);
  return body.active ? body : undefined;
}

/** The groups that a token shows, and those that an answer does. */
const groupsShown = ({ model, has }, { user }, scope) =>
  user && has('roles') && scope.includes('groups')
    ? sorted(groupsOf(model, user).map(({ name }) => name))
    : undefined;
const groupsIn = ({ groups }) => groups && sorted(groups);

async function compareUserInfo(walk, token, scope) {
  const headers = { authorization: `Bearer ${token.value}` };
  const { status, body } = await walk.tenant.post('/userinfo', {}, undefined, headers);
  const { user } = token;
  function expected() {
    if (!scope || !user) return 401;
    if (!scope.includes('openid')) return 403;
    const email = scope.includes('email') ? user.email : undefined;
    return { sub: user.id, email, groups: groupsShown(walk, token, scope) };
  }
  const actual =
    status === 200 ? { sub: body.sub, email: body.email, groups: groupsIn(body) } : status;
  agree(`UserInfo for ${token.name}`, actual, expected());
}

async function compareToken(walk, token, explained) {
  const { name, user, apis } = token;
  const scope = scopeNow(walk.model, token)?.toSorted();
  const told = await introspection(walk, token.value, walk.observer);
  agree(
    `introspection of ${name}`,
    told
      ? {
          scope: scopeIn(told.scope),
          aud: sorted(told.aud),
          sub: user && told.sub,
          groups: groupsIn(told),
        }
      : INACTIVE,
    scope
      ? {
          scope,
          aud: audienceOf(walk, apis),
          sub: user?.id,
          groups: groupsShown(walk, token, scope),
        }
      : INACTIVE,
  );
  if (told) agreeOnLevel(walk, `the introspection of ${name}`, told, token);
  agree(`explainToken on ${name}`, explained, scope ? { scope } : INACTIVE);
  await compareUserInfo(walk, token, scope);
}

/** A new client with the id of a deleted one must get nothing of the old one's. */
const heirOf = (walk, { id }) => {
  const heir = walk.model.clients.get(id);
  return heir && isServed(walk, heir) ? heir : undefined;
};

async function assertNoTokens(walk, about, form, client) {
  const { status, body } = await walk.tenant.post('/token', form, client);
  agree(
    about,
    { status, pending: /pending|slow_down/.test(body.error) },
    { status: 400, pending: false },
  );
}

async function compareGrant(walk, grant, explained) {
  const { name, client, refreshToken } = grant;
  const now = byRefresh(walk.model, grant);
  const expected = now.error ? INACTIVE : { scope: sorted(now.scope) };
  const heir = heirOf(walk, client);
  const told = heir && (await introspection(walk, refreshToken, heir));
  if (heir === client) {
    await refresh(walk, grant);
  } else if (heir) {
    const form = { grant_type: 'refresh_token', refresh_token: refreshToken };
    await assertNoTokens(walk, `a refresh of ${name} by a new client`, form, heir);
  }
  agree(`introspection of ${name}`, told ? { scope: scopeIn(told.scope) } : INACTIVE, expected);
  if (told) agreeOnLevel(walk, `the introspection of ${name}`, told, grant);
  agree(`explainToken on ${name}`, explained, expected);
}

async function compareRevokedCode(walk, { name, client, code }) {
  const heir = heirOf(walk, client);
  if (heir) await assertNoTokens(walk, `the revoked code of ${name}`, code, heir);
}

/** Asks every endpoint about every credential that is kept. Gives what each comparison threw. */
export async function compareAll(walk, random) {
  forgetSome(walk, random);
  const { tokens, grants, devices } = walk.model;
  const refreshable = grants.filter(({ refreshToken }) => refreshToken);
  const values = [
    ...tokens.map(({ value }) => value),
    ...refreshable.map((one) => one.refreshToken),
  ];
  const explained = await explanationsOf(walk, values);
  const results = await Promise.allSettled([
    ...tokens.map((token) => compareToken(walk, token, explained.get(token.value))),
    ...refreshable.map((grant) => compareGrant(walk, grant, explained.get(grant.refreshToken))),
    ...[...grants, ...devices]
      .filter(({ code, revoked }) => code && revoked)
      .map((one) => compareRevokedCode(walk, one)),
  ]);
  return results.flatMap(({ status, reason }) => (status === 'rejected' ? [reason] : []));
}
