import { isWebUrl } from '../../../navigation/paths.ts';
import { js, sh } from './quoting.ts';

export const SECRET_PLACEHOLDER = 'YOUR_CLIENT_SECRET';

/** What is filled into a recipe. */
export interface Values {
  name: string;
  issuer: string;
  clientId: string;
  /** Undefined for a public client. */
  secret: string | undefined;
  scopes: readonly string[];
  /** Empty where no browser comes back. */
  redirectUri: string;
  /** For an API: the `aud` that it accepts. */
  audience: string;
  apiScopes: readonly string[];
}

export interface Step {
  /** A file's name, or what a command does. */
  title: string;
  code: string;
}

export interface Recipe {
  id: string;
  label: string;
  /** The redirect URI that its code needs, given those that the app has. */
  redirectUri?: (registered: readonly string[]) => string;
  steps: (values: Values) => Step[];
  /** What to do once it runs. */
  outcome: (values: Values) => string;
}

export function isLocal(uri: string): boolean {
  const url = URL.parse(uri);
  return url?.protocol === 'http:' && ['127.0.0.1', 'localhost'].includes(url.hostname);
}

/** For a library that chooses the path itself. */
export function atPath(path: string, usable = isWebUrl): (registered: readonly string[]) => string {
  return (registered) => {
    const wanted = registered.filter(usable).map((uri) => new URL(uri).origin + path);
    const found = wanted.find((uri) => registered.includes(uri));
    return found ?? wanted[0] ?? `http://127.0.0.1:3000${path}`;
  };
}

/** Where the code listens: at its URL on this machine, and else behind a proxy. */
export function listenerOf(uri: string): { host: string; port: number } {
  if (!isLocal(uri)) return { host: '127.0.0.1', port: 3000 };
  const { hostname, port } = new URL(uri);
  return { host: hostname, port: Number(port || 80) };
}

export function openTheApp({ redirectUri }: Values): string {
  const { host, port } = listenerOf(redirectUri);
  const open = `Open ${new URL(redirectUri).origin} and sign in.`;
  return isLocal(redirectUri)
    ? open
    : `The app listens on ${host}:${port}. Put it behind your proxy, and have it trust the proxy's X-Forwarded headers. ${open}`;
}

export function install(packages: string): Step {
  return { title: 'Install, in an empty folder', code: `npm init --yes\nnpm install ${packages}` };
}

/** The secret goes into the environment, so that no file holds it. */
export function run({ secret }: Pick<Values, 'secret'>, command: string): Step {
  return { title: 'Run', code: secret ? `CLIENT_SECRET=${sh(secret)} ${command}` : command };
}

/** The lines with which openid-client finds the tenant. */
export function discovery({ issuer, clientId, secret }: Values): string {
  const credential = secret ? 'process.env.CLIENT_SECRET' : 'undefined';
  const plainHttp = `, undefined, {
  execute: [oidc.allowInsecureRequests], // Only for an issuer on plain HTTP.
}`;
  return `import * as oidc from 'openid-client';

const issuer = new URL(${js(issuer)});
const clientId = ${js(clientId)};
const config = await oidc.discovery(issuer, clientId, ${credential}${issuer.startsWith('http:') ? plainHttp : ''});`;
}
