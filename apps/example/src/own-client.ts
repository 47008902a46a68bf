import { webApp } from './web-app.ts';

export interface OwnClient {
  issuer: string;
  clientId: string;
  clientSecret: string | undefined;
  url: string;
}

/** Runs the web app alone, as a client of any tenant. The API needs the demo tenant's scopes. */
export async function runWithOwnClient({ url, ...client }: OwnClient): Promise<void> {
  const own = URL.parse(url);
  if (own?.protocol !== 'http:') throw new Error('--url must be like http://127.0.0.1:4100');
  if (!URL.canParse(client.issuer)) throw new Error('--issuer must be a URL');
  const app = await webApp({ ...client, url: own.origin }).catch((cause: unknown) => {
    throw new Error(`Discovery failed at ${client.issuer}: ${String(cause)}`, { cause });
  });
  await app.listen({ host: own.hostname, port: Number(own.port || 80) });
  console.log(`\nOpen ${own.origin} and sign in. The redirect URI is ${own.origin}/callback`);
}
