import { expect, test } from '@jest/globals';
import { startEmbedded } from '../harness/index.ts';
import { postGraphql } from '../harness/requests.ts';

test("open sign-up cannot take a deleted tenant's slug, and the operator can", async () => {
  const own = await startEmbedded({ GRANTLOG_OPEN_SIGN_UP: 'true' });
  const input = '{ slug: "acme", name: "Acme", signingAlgorithms: [ES256] }';
  const create = (key) =>
    postGraphql(own.url, key, `mutation { createTenant(input: ${input}) { tenant { id } } }`);
  try {
    const { id } = (await create(undefined)).data.createTenant.tenant;
    const erase = `mutation { deleteTenant(input: { id: "${id}" }) { __typename } }`;
    expect((await postGraphql(own.url, own.operatorKey, erase)).errors).toBeUndefined();
    expect((await create(undefined)).errors).toMatchObject([{ extensions: { code: 'CONFLICT' } }]);
    expect((await create(own.operatorKey)).errors).toBeUndefined();
  } finally {
    await own.stop();
  }
});
