import { isWebUrl } from '../../../navigation/paths.ts';
import { html, js } from './quoting.ts';
import { install, listenerOf, openTheApp, run, type Recipe } from './recipe.ts';

export const singlePageApp: Recipe = {
  id: 'browser',
  label: 'oidc-client-ts',
  redirectUri: (registered) => registered.find(isWebUrl) ?? 'http://127.0.0.1:5173/',
  outcome: openTheApp,
  steps(values) {
    const { host, port } = listenerOf(values.redirectUri);
    const code = `<!doctype html>
<title>${html(values.name)}</title>
<p></p>
<button></button>
<script type="module">
  import { UserManager } from 'oidc-client-ts';

  const manager = new UserManager({
    authority: ${js(values.issuer)},
    client_id: ${js(values.clientId)},
    redirect_uri: ${js(values.redirectUri)},
    post_logout_redirect_uri: \`\${location.origin}/\`,
    scope: ${js(values.scopes.join(' '))},
  });

  if (new URLSearchParams(location.search).has('state')) {
    await manager.signinCallback().catch(console.error);
    history.replaceState(null, '', '/');
  }

  const user = await manager.getUser();
  document.querySelector('p').textContent = user
    ? \`Signed in as \${user.profile.email}\`
    : 'Signed out';
  const button = document.querySelector('button');
  button.textContent = user ? 'Sign out' : 'Sign in';
  button.onclick = () => (user ? manager.signoutRedirect() : manager.signinRedirect());
</script>`;
    return [
      install('oidc-client-ts@3.5.0 vite@8.4.4'),
      { title: 'index.html', code },
      run(values, `npx vite --host ${host} --port ${port}`),
    ];
  },
};
