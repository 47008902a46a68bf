import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { carelessKey, someVariants } from '@grantlog/input/json-types';
import { freePort } from '@grantlog/local-stores';
import { spawnTethered } from '@grantlog/processes';
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { waitFor } from '../harness/index.ts';
import { openIssuer, seconds, sha256 } from '../token/test-helpers/issuer.ts';
import { damage, damaged } from './test-helpers/damage.ts';
import { search } from './test-helpers/values.ts';
import { harmIn, send } from './test-helpers/wire.ts';

const RESOURCE = 'https://api.example.com';
const guide = readFileSync('docs/guides/protect-an-api.md', 'utf8');
const { jwk, sign } = carelessKey('ES256');

let t, env, token;
const proofFor = (htm, htu, claims) => ({
  header: { alg: 'ES256', typ: 'dpop+jwt', jwk },
  claims: { jti: randomUUID(), htm, htu, iat: seconds(), ...claims },
});

beforeAll(async () => {
  t = await openIssuer();
  const scopes = ['invoices:read'];
  await t.mutate('createApi', { resource: RESOURCE, name: 'Invoices', scopes });
  const api = await t.createClient({ id: 'invoices-api', resourceServer: true });
  env = { ...process.env, ISSUER: t.issuer, API_SECRET: api.secret };
  const job = await t.createClient({ scopes });
  let nonce;
  token = await waitFor(async () => {
    const dpop = sign(proofFor('POST', `${t.issuer}/token`, { nonce }));
    const form = { grant_type: 'client_credentials', resource: RESOURCE };
    const { headers, body } = await t.token(form, job, { dpop });
    nonce = headers.get('dpop-nonce') ?? undefined;
    return body.access_token;
  });
});

const validProof = () => proofFor('GET', `${RESOURCE}/invoices`, { ath: sha256(token) });
const requestWith = (proof) => ({
  method: 'GET',
  path: '/invoices',
  headers: Object.entries({ authorization: `DPoP ${token}`, dpop: sign(proof) }),
});

test.each(['api.mjs', 'plain-api.mjs'])("no request harms the guide's %s", async (file) => {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const [block] = guide.split(`\`\`\`js file=${file}\n`)[1].split('```');
  const code = `console.log = () => {};\n${block.replaceAll(/876\d/g, port)}`;
  const api = spawnTethered(process.execPath, ['--input-type=module', '-e', code], { env });
  const works = async () => (await send(origin, requestWith(validProof()))).status === 200;
  try {
    await waitFor(works);
    const { header, claims } = validProof();
    const listed = { header: { ...header, jwk: { ...jwk, x: [jwk.x] } }, claims };
    expect((await send(origin, requestWith(listed))).head).toContain('error="invalid_dpop_proof"');

    const damages = fc.sample(fc.array(damage, { minLength: 1, maxLength: 2 }), search(file, 60));
    for (const request of [
      ...someVariants(validProof(), search(file, 60)).map(({ whole }) => requestWith(whole)),
      ...damages.map((some) => damaged(requestWith(validProof()), some)),
    ]) {
      expect(harmIn(await send(origin, request))).toBeUndefined();
    }
    expect(await works()).toBe(true);
  } finally {
    await api.end('SIGKILL');
  }
});
