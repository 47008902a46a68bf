import { server } from '../../harness/index.ts';
import { LINK_SCREENS } from '../../links/test-helpers/screens.ts';
import { PASSKEY_SCREENS } from '../../passkeys/test-helpers/screens.ts';
import { FACTOR_SCREENS } from './factor-screens.ts';
import { typeLogin } from './site.ts';
import { pkce } from './stage.ts';

export const NOTEBOOK = 'https://notebook.example.com';

const atIssuer =
  (path) =>
  ({ page, stage }) =>
    page.goto(stage.issuer + path);

const click =
  (selector) =>
  ({ page }) =>
    page.click(selector);

// Every page whose appearance is checked, as [name, a selector that only it has, the way there].
// One tab goes through the rows in order, so a row may go on from the page before it. The way
// there is given { page, stage, user, client, stranger }.

const SIGNED_OUT = [
  [
    'sign-in',
    '[name=password]',
    ({ page, stage, client }) =>
      page.goto(stage.request(client, { scope: 'openid profile email notes' })),
  ],
  [
    'sign-in-refused',
    '[role=alert]',
    ({ page, user }) => typeLogin(page, { ...user, password: 'wrong-password' }),
  ],
  ['consent', '[value=allow]', ({ page, user }) => typeLogin(page, user)],
];

const SIGNED_IN = [
  [
    'consent-api',
    '.api',
    ({ page, stage, client }) => {
      const claims = JSON.stringify({ userinfo: { name: null } });
      return page.goto(
        stage.request(client, { scope: 'openid notes', resource: NOTEBOOK, claims }),
      );
    },
  ],
  [
    'consent-unverified',
    '.warning',
    ({ page, stage, stranger }) =>
      page.goto(stage.request(stranger, { redirect_uri: undefined, ...pkce().challenge })),
  ],
  [
    'device',
    '[name=user_code]',
    async ({ page, stage, client }) => {
      const asked = { scope: 'notes', resource: NOTEBOOK };
      const { body } = await stage.tenant.post('/device_authorization', asked, client);
      await page.goto(body.verification_uri_complete);
    },
  ],
  ['device-consent', '[value=allow]', click('.primary')],
  ['device-connected', 'main:not(:has(form))', click('[value=allow]')],
  [
    'form-post',
    'form',
    async ({ page, stage, client }) => {
      // Its script would leave the page, but axe needs scripts afterwards.
      const devtools = await page.context().newCDPSession(page);
      await devtools.send('Emulation.setScriptExecutionDisabled', { value: true });
      await page.goto(stage.request(client, { response_mode: 'form_post' }));
      await devtools.send('Emulation.setScriptExecutionDisabled', { value: false });
    },
  ],
  ['account', '[name=new_password]', atIssuer('/account?done=revoked')],
  [
    'account-refused',
    '.error',
    async ({ page }) => {
      for (const name of ['current', 'new', 'repeated']) {
        await page.fill(`[name=${name}_password]`, 'password1');
      }
      await page.keyboard.press('Enter');
    },
  ],
  ['account-name', '[name=name]', atIssuer('/account/name')],
  ['account-email', '[name=email]', atIssuer('/account/email')],
  ['account-delete', '.danger', atIssuer('/account/delete')],
];

const SIGNING_OUT = [
  ['logout', '.person', atIssuer('/logout')],
  ['signed-out', 'a.primary', click('.primary')],
  [
    'error',
    'code',
    ({ page, stage, client }) =>
      page.goto(stage.request(client, { redirect_uri: 'https://other.example' })),
  ],
  ['wrong-path', 'a.primary', atIssuer('/nothing')],
  ['not-found', 'h1', ({ page }) => page.goto(`${server.url}/t/nobody-here/account`)],
];

export const SCREENS = [
  ...LINK_SCREENS,
  ...SIGNED_OUT,
  ...SIGNED_IN,
  ...SIGNING_OUT,
  ...FACTOR_SCREENS,
  ...PASSKEY_SCREENS,
];
