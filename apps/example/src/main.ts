import { Command, Option } from 'commander';
import { admitMcpClients, findDemo, roleAdviceFor } from './demo.ts';
import { mcpServer } from './mcp-server.ts';
import { notesApi } from './notes-api.ts';
import { runWithOwnClient } from './own-client.ts';
import { webApp } from './web-app.ts';

// The demo tenant's web client has its redirect URI on the first of these ports.
const host = '127.0.0.1';
const [APP_PORT, API_PORT, MCP_PORT] = [4100, 4101, 4102];

interface Flags {
  mcp?: boolean;
  issuer?: string;
  clientId?: string;
  url?: string;
}

async function runWithDemo({ mcp }: Flags): Promise<void> {
  const demo = await findDemo();
  const { issuer, resourceServer, web, user } = demo;

  // A token that names no API has the issuer as its audience.
  const introspection = { clientId: resourceServer.id, clientSecret: resourceServer.secret };
  const api = await notesApi({ issuer, audience: issuer, introspection });
  const apiUrl = await api.listen({ host, port: API_PORT });

  const url = `http://${host}:${APP_PORT}`;
  const client = { clientId: web.id, clientSecret: web.secret };
  const roleAdvice = roleAdviceFor(demo);
  const app = await webApp({ issuer, ...client, url, apiUrl, roleAdvice });
  await app.listen({ host, port: APP_PORT });

  if (mcp) {
    const audience = `http://${host}:${MCP_PORT}/mcp`;
    await admitMcpClients(demo, audience);
    await (await mcpServer({ issuer, audience })).listen({ host, port: MCP_PORT });
    console.log(
      `\nGive ${audience} to an MCP client. Registration in the demo tenant is now open.`,
    );
  }
  console.log(`\nOpen ${url} and sign in as ${user.username}, with the password ${user.password}`);
  console.log(roleAdvice);
}

async function run(flags: Flags): Promise<void> {
  const { issuer, clientId, url = `http://${host}:${APP_PORT}` } = flags;
  if ((issuer ?? clientId ?? flags.url) === undefined) return runWithDemo(flags);
  if (!issuer || !clientId) throw new Error('A client of your own needs --issuer and --client-id');
  return runWithOwnClient({ issuer, clientId, url, clientSecret: process.env.CLIENT_SECRET });
}

const command = new Command('npm run example --')
  .description('Runs a web app and an API that sign in against the demo tenant.')
  .option('--mcp', "also run an MCP server, and open the demo tenant's client registration")
  .addOption(new Option('--issuer <url>', 'run the web app alone, at this issuer').conflicts('mcp'))
  .option('--client-id <id>', 'its client, whose secret, if it has one, is in CLIENT_SECRET')
  .option('--url <url>', `where it listens (default: http://${host}:${APP_PORT})`)
  .action(run);
await command.parseAsync().catch((error: unknown) => {
  command.error(error instanceof Error ? error.message : String(error));
});
