import { resolve } from 'node:path';
import { readDemo, type Demo } from '@grantlog/cli/first-start';
import { waitFor } from '@grantlog/local-stores';
import { spawnTethered } from '@grantlog/processes';
import { z } from 'zod';

const BUNDLE = resolve(import.meta.dirname, '../../../dist/main.js');

async function runningDemo(): Promise<Demo | undefined> {
  const demo = await readDemo(process.env.GRANTLOG_DATA_DIR ?? '.grantlog');
  if (!demo) return undefined;
  const response = await fetch(`${demo.issuer}/jwks`).catch(() => undefined);
  return response?.ok ? demo : undefined;
}

/** The demo tenant of the server that is running, or of one that this starts. */
export async function findDemo(): Promise<Demo> {
  const demo = await runningDemo();
  if (demo) return demo;
  const server = spawnTethered(process.execPath, [BUNDLE, 'start'], { orphanSignal: 'INT' });
  const giveUp = (): void => {
    if (!server.running()) throw new Error('Grantlog did not start');
  };
  return waitFor('the demo tenant (is GRANTLOG_DEMO off?)', runningDemo, {
    giveUp,
    limitMs: 60_000,
  });
}

/** How to see the role at work, with this demo tenant or with one that was made without it. */
export function roleAdviceFor({ user, guest }: Pick<Demo, 'user' | 'guest'>): string {
  return guest
    ? `The user ${user.username} may publish, through the group editors and its role publisher. The user ${guest.username}, with the same password, may not.`
    : 'This demo tenant was made without a role, so nobody may publish. For a temporary one that has the role, stop Grantlog and this example, and run: GRANTLOG_DATA_DIR=$(mktemp -d) npm run example';
}

const answer = z.object({
  errors: z
    .array(z.object({ message: z.string(), extensions: z.object({ code: z.string() }) }))
    .default([]),
});

/** Defines the MCP server as an API of the tenant, and lets clients register themselves. */
export async function admitMcpClients(
  { issuer, apiKey }: Pick<Demo, 'issuer' | 'apiKey'>,
  resource: string,
): Promise<void> {
  const query = `mutation ($resource: String!) {
    updateTenant(input: { registration: { mode: OPEN, scopes: ["read"] } }) { tenant { id } }
    createApi(input: { resource: $resource, name: "Example MCP server", scopes: ["read"] }) {
      api { resource }
    }
  }`;
  const response = await fetch(new URL('/graphql', issuer), {
    method: 'POST',
    headers: { authorization: `Bearer ${apiKey}`, 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables: { resource } }),
  });
  const { errors } = answer.parse(await response.json());
  const failure = errors.find(({ extensions }) => extensions.code !== 'CONFLICT');
  if (failure) throw new Error(failure.message);
}
