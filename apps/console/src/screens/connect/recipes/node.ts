import { isWebUrl } from '../../../navigation/paths.ts';
import { js, sh } from './quoting.ts';
import { atPath, discovery, install, isLocal, listenerOf } from './recipe.ts';
import { openTheApp, run, type Recipe } from './recipe.ts';

export const nodeWebApp: Recipe = {
  id: 'node',
  label: 'Node.js',
  redirectUri: (registered) =>
    registered.find((uri) => isWebUrl(uri) && /^[^?]*\/\/[^/]*\/[^?]+$/.test(uri)) ??
    atPath('/callback')(registered),
  outcome: openTheApp,
  steps(values) {
    const { host, port } = listenerOf(values.redirectUri);
    const code = `import { createServer } from 'node:http';
${discovery(values)}
const redirectUri = ${js(values.redirectUri)};

// A real app keeps these in its session store, and lets them expire.
const sessions = new Map();

async function answer(request, response) {
  const url = new URL(request.url, redirectUri);
  const session = sessions.get(/(?:^|; )app=([^;]+)/.exec(request.headers.cookie)?.[1]);
  function redirect(location, next) {
    const id = crypto.randomUUID();
    sessions.set(id, next);
    const cookie = \`app=\${id}; Path=/; HttpOnly; SameSite=Lax${values.redirectUri.startsWith('https:') ? '; Secure' : ''}\`;
    response.writeHead(302, { location, 'set-cookie': cookie }).end();
  }

  if (url.pathname === new URL(redirectUri).pathname && session?.checks) {
    const tokens = await oidc.authorizationCodeGrant(config, url, session.checks);
    return redirect('/', { user: tokens.claims() ?? {} });
  }
  if (url.pathname !== '/') return response.writeHead(404).end();
  if (session?.user) return response.end(\`Signed in as \${session.user.email ?? session.user.sub}\`);

  const [pkceCodeVerifier, expectedState] = [oidc.randomPKCECodeVerifier(), oidc.randomState()];
  const signIn = oidc.buildAuthorizationUrl(config, {
    redirect_uri: redirectUri,
    scope: ${js(values.scopes.join(' '))},
    state: expectedState,
    code_challenge: await oidc.calculatePKCECodeChallenge(pkceCodeVerifier),
    code_challenge_method: 'S256',
  });
  redirect(signIn.href, { checks: { pkceCodeVerifier, expectedState } });
}

createServer((request, response) => {
  response.setHeader('content-type', 'text/plain; charset=utf-8');
  answer(request, response).catch((error) => response.writeHead(400).end(error.error ?? error.message));
}).listen(${port}, ${js(host)}, () => console.log('Listening'));`;
    return [install('openid-client'), { title: 'app.mjs', code }, run(values, 'node app.mjs')];
  },
};

export const authJs: Recipe = {
  id: 'auth-js',
  label: 'Auth.js',
  redirectUri: atPath('/auth/callback/grantlog'),
  outcome: openTheApp,
  steps(values) {
    const { host, port } = listenerOf(values.redirectUri);
    const code = `import { ExpressAuth, getSession } from '@auth/express';
import express from 'express';

const config = {
  providers: [
    {
      id: 'grantlog',
      name: 'Grantlog',
      type: 'oidc',
      issuer: ${js(values.issuer)},
      clientId: ${js(values.clientId)},
      clientSecret: process.env.CLIENT_SECRET,
    },
  ],
};

const app = express();
app.use('/auth', ExpressAuth(config));
app.get('/', async (request, response) => {
  const session = await getSession(request, config);
  if (!session) return response.redirect('/auth/signin');
  response.json(session.user);
});
app.listen(${port}, ${js(host)});`;
    return [
      install('express@5.3.0 @auth/express@0.12.3'),
      { title: 'app.mjs', code },
      run(values, 'AUTH_SECRET=$(openssl rand -hex 32) node app.mjs'),
    ];
  },
};

export const exampleApp: Recipe = {
  id: 'example',
  label: 'Example app',
  redirectUri: atPath('/callback', isLocal),
  outcome: (values) => `Run it in a clone of Grantlog's repository. ${openTheApp(values)}`,
  steps(values) {
    const command = [
      'npm run example --',
      `--issuer ${sh(values.issuer)}`,
      `--client-id ${sh(values.clientId)}`,
      `--url ${sh(new URL(values.redirectUri).origin)}`,
    ];
    return [run(values, command.join(' \\\n  '))];
  },
};

export const nodeDesktopApp: Recipe = {
  id: 'desktop',
  label: 'Node.js desktop app',
  redirectUri: (registered) => registered.find(isLocal) ?? 'http://127.0.0.1:8765/callback',
  outcome: () =>
    'Open the URL that it prints. On iOS and Android, give the values above to AppAuth.',
  steps(values) {
    const { host, port } = listenerOf(values.redirectUri);
    const code = `import { createServer } from 'node:http';
${discovery(values)}
const redirectUri = ${js(values.redirectUri)};

const [pkceCodeVerifier, expectedState] = [oidc.randomPKCECodeVerifier(), oidc.randomState()];
const signIn = oidc.buildAuthorizationUrl(config, {
  redirect_uri: redirectUri,
  scope: ${js(values.scopes.join(' '))},
  state: expectedState,
  code_challenge: await oidc.calculatePKCECodeChallenge(pkceCodeVerifier),
  code_challenge_method: 'S256',
});

createServer(async (request, response) => {
  const url = new URL(request.url, redirectUri);
  if (url.searchParams.get('state') !== expectedState) return response.writeHead(404).end();
  const tokens = await oidc.authorizationCodeGrant(config, url, { pkceCodeVerifier, expectedState });
  console.log('Signed in:', tokens.claims());
  response.end('You are signed in.', () => process.exit());
}).listen(${port}, ${js(host)}, () => console.log(\`Open \${signIn}\`));`;
    return [install('openid-client'), { title: 'app.mjs', code }, run(values, 'node app.mjs')];
  },
};

export const nodeDevice: Recipe = {
  id: 'device',
  label: 'Node.js device flow',
  outcome: () => 'Open the URL that it prints, on any device, and sign in.',
  steps(values) {
    const code = `${discovery(values)}

const device = await oidc.initiateDeviceAuthorization(config, { scope: ${js(values.scopes.join(' '))} });
console.log(\`Open \${device.verification_uri_complete} and check the code \${device.user_code}\`);

const tokens = await oidc.pollDeviceAuthorizationGrant(config, device);
console.log('Signed in:', tokens.claims());`;
    return [install('openid-client'), { title: 'app.mjs', code }, run(values, 'node app.mjs')];
  },
};

export const nodeService: Recipe = {
  id: 'service',
  label: 'Node.js service',
  outcome: () =>
    'Send the access token to your API as a bearer token. Ask again before it expires.',
  steps(values) {
    const code = `${discovery(values)}

// With no \`scope\`, the token has all of the client's. Add \`resource\` to get one for an API.
const tokens = await oidc.clientCredentialsGrant(config, {});
console.log(tokens.access_token);`;
    return [install('openid-client'), { title: 'app.mjs', code }, run(values, 'node app.mjs')];
  },
};
