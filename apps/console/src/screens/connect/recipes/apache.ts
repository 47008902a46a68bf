import { apache } from './quoting.ts';
import { atPath, listenerOf, openTheApp, type Recipe } from './recipe.ts';

export const apacheProxy: Recipe = {
  id: 'apache',
  label: 'Apache',
  redirectUri: atPath('/oidc/callback'),
  outcome: (values) =>
    `Fill in a passphrase from openssl rand -hex 32, and the port of your own app in place of 9000. Let only root read the file. ${openTheApp(values)}`,
  steps({ issuer, clientId, secret = '', redirectUri, scopes }) {
    const { port } = listenerOf(redirectUri);
    const code = `Listen 127.0.0.1:${port}

<VirtualHost 127.0.0.1:${port}>
  OIDCProviderMetadataURL ${apache(`${issuer}/.well-known/openid-configuration`)}
  OIDCClientID ${apache(clientId)}
  OIDCClientSecret ${apache(secret)}
  OIDCCryptoPassphrase YOUR_PASSPHRASE
  OIDCRedirectURI ${apache(redirectUri)}
  OIDCScope ${apache(scopes.join(' '))}

  <Location />
    AuthType openid-connect
    Require valid-user
  </Location>

  ProxyPass / http://127.0.0.1:9000/
</VirtualHost>`;
    return [
      { title: 'Install, on Debian', code: 'sudo apt install apache2 libapache2-mod-auth-openidc' },
      { title: '/etc/apache2/sites-available/intranet.conf', code },
      {
        title: 'Run',
        code: 'sudo a2enmod auth_openidc proxy_http\nsudo a2ensite intranet\nsudo systemctl restart apache2',
      },
    ];
  },
};
