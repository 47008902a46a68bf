import { appendFileSync, readFileSync } from 'node:fs';
import type { Credentials } from '@grantlog/e2e/driver';
import { z } from 'zod';
import type { Work } from './rounds.ts';
import { CONNECTIONS, fileOf, type Call } from './wrk.ts';

export const AUDIENCE = 'https://api.example.com';
export const SCOPE = 'read';
export const ACTIVE = '"active":true';
export const ISSUED = '"access_token":"';
export const ISSUED_JWT = '"access_token":"eyJ';
export const ROTATED = '"refresh_token":"';

export const CLIENT_CREDENTIALS = `grant_type=client_credentials&scope=${SCOPE}`;
export const REFRESH = 'grant_type=refresh_token&refresh_token=';

// Many more grants than connections, so that no token is used straight after its issue.
const CHAINS = 4 * CONNECTIONS;

export function callOf(path: string, { id, secret }: Credentials, body: string): Call {
  return { path, authorization: `Basic ${btoa(`${id}:${secret}`)}`, body };
}

const tokens = z.object({ access_token: z.string(), refresh_token: z.string().default('') });

export async function tokensFrom(origin: string, call: Call): Promise<z.infer<typeof tokens>> {
  const { path, authorization, body } = call;
  const headers = { authorization, 'content-type': 'application/x-www-form-urlencoded' };
  const response = await fetch(origin + path, { method: 'POST', headers, body });
  if (!response.ok) throw new Error(`${path} gave ${response.status}: ${await response.text()}`);
  return tokens.parse(await response.json());
}

/** Makes `count` things, 32 at a time. */
export async function many<T>(count: number, make: (index: number) => Promise<T>): Promise<T[]> {
  const made: T[] = [];
  let next = 0;
  async function worker(): Promise<void> {
    for (let index = next++; index < count; index = next++) made[index] = await make(index);
  }
  await Promise.all(Array.from({ length: 32 }, worker));
  return made;
}

/** Gives a refresh work its tokens. A round loses those that are under way when it ends. */
export function withChains(
  work: Work,
  newRefreshToken: () => Promise<string>,
  count = CHAINS,
): Work {
  const chainFile = fileOf([]);
  return {
    ...work,
    load: { ...work.load, chainFile },
    async prepare() {
      const left = readFileSync(chainFile, 'utf8').split('\n').length - 1;
      const fresh = await many(count - left, newRefreshToken);
      appendFileSync(chainFile, fresh.map((token) => `${token}\n`).join(''));
      await work.catchUp?.();
    },
  };
}
