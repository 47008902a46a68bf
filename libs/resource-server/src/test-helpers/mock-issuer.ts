import { once } from 'node:events';
import { createServer } from 'node:http';
import { jsonText } from '@grantlog/input/json-types';

export const AUDIENCE = 'https://api.example.com';
export const DISCOVERY = '/.well-known/openid-configuration';

export const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });
export const outcome = (result) => (result.ok ? 'ok' : result.body.error);

/** An issuer on loopback. A path in `answers` has a JSON value, or a function that responds. */
export async function mockIssuer() {
  const answers = {};
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    if (typeof answers[url] === 'function') answers[url](response);
    else response.end(jsonText(answers[url]));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const now = Math.floor(Date.now() / 1000);
  return {
    answers,
    asked,
    options: { issuer, audience: AUDIENCE, timeoutMs: 60_000 },
    metadata: { issuer, jwks_uri: `${issuer}/jwks`, introspection_endpoint: `${issuer}/ask` },
    claims: {
      ...{ iss: issuer, aud: [AUDIENCE, 'other'], sub: 'u', client_id: 'app', scope: 'read' },
      ...{ jti: 'j', iat: now, nbf: now, exp: now + 86_400 },
    },
    close: () => void server.close().closeAllConnections(),
  };
}
