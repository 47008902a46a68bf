import { AuthenticatorApp } from '../../harness/totp.ts';
import { typeLogin } from './site.ts';

let app;

async function signInAfresh({ page, stage }, secondFactor) {
  const signIn = { secondFactor, rememberBrowserSeconds: 30 * 86_400 };
  await stage.mutate('updateTenant', { signIn });
  await page.context().clearCookies();
  await page.goto(`${stage.issuer}/account`);
  await typeLogin(page, stage.user);
}

async function enter(page, code) {
  await page.fill('[name=code]', code);
  await page.click('.primary');
}

/** Rows of `SCREENS`, with a user of their own. */
export const FACTOR_SCREENS = [
  ['enrol', '.qr', (scene) => signInAfresh(scene, 'REQUIRED')],
  [
    'recovery-codes',
    '.codes',
    async ({ page }) => {
      app = new AuthenticatorApp((await page.textContent('.key')).replaceAll(' ', ''));
      await enter(page, app.nextCode());
    },
  ],
  [
    'second-factor',
    '[role=alert]',
    async (scene) => {
      await signInAfresh(scene, 'OPTIONAL');
      await enter(scene.page, '0');
    },
  ],
  ['recovery-code', '.mono', ({ page }) => page.click('[href*="method=recovery_code"]')],
  ['account-factors', '#security', ({ page }) => enter(page, app.nextCode())],
  ['factor-removal', '.note.warning', ({ page }) => page.click('[href*="factors/remove"]')],
];
