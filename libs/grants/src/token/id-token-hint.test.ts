import { carelessKey, carelessSecret, everyVariant } from '@grantlog/input/json-types';
import { refusing, surprises } from '@grantlog/input/json-types';
import { expect, test } from '@jest/globals';
import { issuerAt, tenant } from '../test-helpers/fixtures.ts';
import { readIdTokenHint } from './index.ts';

const signingSecret = Buffer.alloc(32, 1);
const key = carelessKey('ES256');
const keys = [{ id: 'k', algorithm: 'ES256', publicJwk: key.jwk }];
const issuer = { ...issuerAt(), tenant: { ...tenant, keys } };

test.each([
  ["the tenant's key", key, { kid: 'k' }],
  ["the client's secret", carelessSecret(signingSecret), {}],
])('a hint signed by %s gives text or nothing, whatever it holds', async (_, signer, header) => {
  const valid = {
    header: { alg: signer.alg, typ: 'JWT', ...header },
    claims: { iss: issuer.url, sub: 'user', aud: 'app', sid: 'session' },
  };
  async function read(parts) {
    const hint = await readIdTokenHint(issuer, signer.sign(parts), async () => ({ signingSecret }));
    if (!hint) return 'refused';
    const { userId, clientId, sessionId = '' } = hint;
    const isText = [userId, clientId, sessionId].every((part) => typeof part === 'string');
    return isText && /^[\x21-\x7e]+$/.test(userId) ? 'ok' : 'not text';
  }
  expect(await read(valid)).toBe('ok');
  // A hint whose sid cannot be read names no session.
  const allowed = refusing('refused', { free: /sid/ });
  expect(await surprises(everyVariant(valid), read, allowed)).toEqual([]);
});
