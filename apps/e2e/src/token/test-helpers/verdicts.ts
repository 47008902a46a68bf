const EXPLAIN = `query ($token: String!) { explainToken(token: $token) { active reason scopes } }`;

export async function explain(t, token) {
  const { data, errors } = await t.graphql(EXPLAIN, { token });
  if (errors) throw new Error(JSON.stringify(errors));
  return data.explainToken;
}

/** What explainToken, introspection and /token each make of a refresh token: a scope, or why not. */
export async function verdicts(t, client, token) {
  const { active, reason, scopes } = await explain(t, token);
  const introspected = await t.introspect(token, client);
  const { body } = await t.refresh(client, token);
  return [
    active ? scopes.join(' ') : reason,
    introspected.active ? introspected.scope : 'inactive',
    body.error ?? body.scope,
  ];
}
