import { freePort, localProcess, LOOPBACK, mavenArtifacts } from '@grantlog/local-stores';
import { runToEnd, systemProgram } from '@grantlog/local-stores';
import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Trial } from '../partner.ts';

export interface Keycloak {
  /** The access token of a password grant. */
  signIn(realm: string, clientId: string, username: string, password: string): Promise<string>;
  /** Calls the admin API, at a path under /admin/realms. */
  admin(method: string, path: string, body: object): Promise<void>;
  /** Stops the server, as an export needs, and runs `kc.sh export`. */
  export(...args: string[]): Promise<void>;
}

/** A new Keycloak with an empty database, on loopback. */
export async function startKeycloak({
  folder,
  atEnd,
}: Pick<Trial, 'folder' | 'atEnd'>): Promise<Keycloak> {
  const cache = await mavenArtifacts('Keycloak', join(import.meta.dirname, 'pom.xml'));
  const archive = join(cache, ...readdirSync(cache));
  const [port, password] = [await freePort(), randomBytes(16).toString('hex')];
  const url = `http://${LOOPBACK}:${port}`;
  const script = join(folder, 'bin/kc.sh');
  const options = {
    logFile: join(folder, 'keycloak.log'),
    env: {
      ...process.env,
      JAVA: systemProgram('java'),
      // It runs for seconds, so the optimizing compiler would only slow it down.
      JAVA_OPTS_APPEND: '-XX:TieredStopAtLevel=1',
      JAVA_OPTS_KC_HEAP: '-Xmx1g',
      KC_BOOTSTRAP_ADMIN_USERNAME: 'admin',
      KC_BOOTSTRAP_ADMIN_PASSWORD: password,
    },
  };
  const unpack = ['-xzf', archive, '--strip-components=1', '-C', folder];
  await runToEnd('Unpacking Keycloak', ['tar', ...unpack], options);
  await runToEnd('Building Keycloak', [script, 'build', '--db=dev-file'], options);

  const signIn: Keycloak['signIn'] = async (realm, client_id, username, password) => {
    const response = await fetch(`${url}/realms/${realm}/protocol/openid-connect/token`, {
      method: 'POST',
      body: new URLSearchParams({ grant_type: 'password', client_id, username, password }),
    });
    if (!response.ok) throw new Error(`Keycloak refused ${username}: ${await response.text()}`);
    return z.object({ access_token: z.string() }).parse(await response.json()).access_token;
  };
  const adminToken = (): Promise<string> => signIn('master', 'admin-cli', 'admin', password);
  const listening = ['--http-enabled=true', `--http-host=${LOOPBACK}`, `--http-port=${port}`];
  const server = localProcess({
    name: 'Keycloak',
    command: script,
    args: ['start', '--optimized', '--cache=local', '--hostname-strict=false', ...listening],
    ready: () => adminToken().then(Boolean),
    ...options,
  });
  atEnd(server.stop);
  await server.start();

  return {
    signIn,
    async admin(method, path, body) {
      const response = await fetch(`${url}/admin/realms${path}`, {
        method,
        headers: {
          authorization: `Bearer ${await adminToken()}`,
          'content-type': 'application/json',
        },
        body: JSON.stringify(body),
      });
      if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    },
    async export(...args) {
      await server.stop();
      await runToEnd('The export', [script, 'export', '--optimized', ...args], options);
    },
  };
}
