import { typeLogin } from '../../pages/test-helpers/site.ts';
import { moveToDomain } from './stage.ts';
import { plugIn, withoutAutofill } from './virtual-authenticator.ts';

let user, authenticator;

async function signOut({ page, stage }) {
  await page.context().clearCookies();
  await page.goto(`${stage.issuer}/account`);
}

/** Rows of `SCREENS`. They move the tenant to a domain, so they come last. */
export const PASSKEY_SCREENS = [
  [
    'passkey-sign-in',
    '[data-passkey]',
    async (scene) => {
      const { page, stage } = scene;
      await moveToDomain(stage);
      await stage.mutate('updateTenant', { signIn: { secondFactor: 'REQUIRED' } });
      user = await stage.newUser();
      authenticator = await plugIn(page, {
        defaultBackupEligibility: true,
        defaultBackupState: true,
      });
      await withoutAutofill(page);
      await signOut(scene);
    },
  ],
  [
    'passkey-enrol',
    '[action$="passkey/new"]',
    async ({ page }) => {
      await typeLogin(page, user);
      await page.click('[href*="method=passkey"]');
    },
  ],
  [
    'passkey-account',
    '[href*="passkeys/rename"]',
    async ({ page }) => {
      await page.click('.primary');
      await page.click('.codes ~ form .primary');
    },
  ],
  ['passkey-add', '[name=name]', ({ page }) => page.click('[href*="passkeys/new"]')],
  [
    'passkey-cancelled',
    '[role=status] p',
    async (scene) => {
      await authenticator('clearCredentials');
      await signOut(scene);
      await typeLogin(scene.page, user);
      await scene.page.click('[data-passkey] .primary');
    },
  ],
];
