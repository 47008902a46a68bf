// Jest loads each of its hooks apart, so the servers that they share are kept on globalThis.
import { build } from '../../../../../infra/scripts/build.js';

export const running = (globalThis.runningServers ??= new Map());

export const variableFor = (mode) => `SHARED_SERVER_${mode.toUpperCase()}`;

/** Starts a mode's server, and describes it to the worker processes through the environment. */
export async function share(mode, start) {
  await build();
  const { startMailServer } = await import('../mail-server.ts');
  const mail = await startMailServer();
  running.set(`${mode} mail`, mail);
  const server = { ...(await start(mail.settings)), mailFolder: mail.folder };
  running.set(mode, server);
  process.env[variableFor(mode)] = JSON.stringify({ ...server, cluster: undefined });
}
