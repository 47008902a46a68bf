import { decodeJwt } from 'jose';
import { UserAgent } from '../../harness/user-agent.ts';
import { REDIRECT_URI } from '../../tenant-api/test-helpers/furnished.ts';

export const statusOf = async (url) => (await fetch(url, { redirect: 'manual' })).status;
export const jsonAt = async (url) => (await fetch(url)).json();
export const issuersIn = ({ access_token, id_token }) =>
  [access_token, id_token].map((jwt) => decodeJwt(jwt).iss);

export const requestAt = (issuer, client, fields = {}) =>
  `${issuer}/authorize?${new URLSearchParams({
    client_id: client.id,
    response_type: 'code',
    redirect_uri: REDIRECT_URI,
    scope: 'openid',
    ...fields,
  })}`;

/** Goes through the code flow at the tenant's `issuer`. */
export async function signInAt(tenant, client, user, browser = new UserAgent()) {
  const login = { username: user.email, password: user.password };
  const { searchParams } = await browser.authorize(requestAt(tenant.issuer, client), login);
  const code = searchParams.get('code');
  const form = { grant_type: 'authorization_code', code, redirect_uri: REDIRECT_URI };
  const { body } = await tenant.post('/token', form, client);
  return { ...body, iss: searchParams.get('iss'), browser };
}

/** The data of a mutation of domains, or the code and field of its error. */
export async function change(tenant, name, input, selection = '__typename') {
  const own = { removeDomain: 'RemoveDomainInput', moveIssuer: 'MoveIssuerInput' };
  const type = own[name] ?? 'DomainInput';
  const query = `mutation ($input: ${type}!) { ${name}(input: $input) { ${selection} } }`;
  const { data, errors } = await tenant.graphql(query, { input });
  return errors ? errors[0].extensions : data[name];
}
