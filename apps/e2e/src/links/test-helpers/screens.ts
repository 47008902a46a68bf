import { mailTo } from '../../harness/index.ts';
import { CHOSEN, newEmail } from './mail-stage.ts';

async function send(page, fields) {
  for (const [name, value] of Object.entries(fields)) await page.fill(`[name=${name}]`, value);
  await page.keyboard.press('Enter');
}

/** Rows for the test of the pages' appearance. They begin and end signed out. */
export const LINK_SCREENS = [
  [
    'sign-up',
    '[name=email]',
    async ({ page, stage, client }) => {
      await stage.mutate('updateTenant', { signIn: { signUp: true } });
      await page.goto(stage.request(client, { prompt: 'create' }));
    },
  ],
  ['check-email', '[name=code]', ({ page }) => send(page, { email: newEmail(), password: CHOSEN })],
  [
    'link-opened',
    '[name=password]',
    async ({ page }) => {
      const { link } = await mailTo(await page.textContent('main strong'));
      await page.context().clearCookies();
      await page.goto(link);
    },
  ],
  ['link-done', 'a.primary', ({ page }) => send(page, { password: CHOSEN })],
  ['link-expired', 'a.primary', ({ page, stage }) => page.goto(`${stage.issuer}/reset/confirm`)],
  ['reset', '[name=email]', ({ page }) => page.click('a.primary')],
  ['admin-code', '[name=code]', ({ page, stage }) => page.goto(`${stage.issuer}/invitation`)],
];
