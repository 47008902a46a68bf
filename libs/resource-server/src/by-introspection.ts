import { Denial } from './denial.ts';
import type { IssuerClient } from './issuer-client.ts';
import type { Json } from './json.ts';

// No issued token is longer, and the issuer would refuse the request and not the token.
const MAX_TOKEN_LENGTH = 16_384;

/** RFC 7662. Nothing is cached, so a revocation holds from the next request. */
export function checkByIntrospection(
  issuer: string,
  { clientId, clientSecret }: { clientId: string; clientSecret: string },
  client: IssuerClient,
): (token: string) => Promise<Json> {
  const pair = `${encodeURIComponent(clientId)}:${encodeURIComponent(clientSecret)}`;
  const headers = { authorization: `Basic ${btoa(pair)}` };
  const inactive = (): Denial => new Denial('invalid_token', 'The access token is not active');

  return async (token) => {
    if (encodeURIComponent(token).length > MAX_TOKEN_LENGTH) throw inactive();
    const answer = await client.fetchJson(await client.endpoint('introspection_endpoint'), {
      method: 'POST',
      headers,
      body: new URLSearchParams({ token, token_type_hint: 'access_token' }),
    });
    if (answer.active !== true || answer.iss !== issuer) throw inactive();
    // A client may introspect its own refresh tokens, which are active but open no API.
    if (typeof answer.token_type !== 'string' || !/^(bearer|dpop)$/i.test(answer.token_type)) {
      throw new Denial('invalid_token', 'The token is not an access token');
    }
    // RFC 9449 §6.2. With no key to prove, it would pass for a bearer token.
    if (answer.token_type.toLowerCase() === 'dpop' && answer.cnf === undefined) {
      throw new Denial('invalid_token', 'The DPoP token names no key');
    }
    return answer;
  };
}
