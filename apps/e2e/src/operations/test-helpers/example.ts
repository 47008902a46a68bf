import { notesApi, roleAdviceFor, webApp } from '@grantlog/example';
import { freePort } from '@grantlog/local-stores';
import { expect } from '@jest/globals';
import { postGraphql } from '../../harness/requests.ts';

const host = '127.0.0.1';

/** The example's app and API on a demo tenant, on free ports in place of their fixed ones. */
export async function openExample(serverUrl, demo) {
  const { issuer, apiKey, resourceServer, web } = demo;
  const introspection = { clientId: resourceServer.id, clientSecret: resourceServer.secret };
  const api = await notesApi({ issuer, audience: issuer, introspection, timeoutMs: 60_000 });
  const apiUrl = await api.listen({ host, port: 0 });

  const port = await freePort();
  const url = `http://${host}:${port}`;
  const { errors } = await postGraphql(
    serverUrl,
    apiKey,
    'mutation ($input: UpdateClientInput!) { updateClient(input: $input) { __typename } }',
    { input: { id: web.id, redirectUris: [`${url}/callback`] } },
  );
  expect(errors).toBeUndefined();
  const client = { clientId: web.id, clientSecret: web.secret };
  const app = await webApp({ issuer, ...client, url, apiUrl, roleAdvice: roleAdviceFor(demo) });
  await app.listen({ host, port });
  return { url, close: () => Promise.all([app.close(), api.close()]) };
}
