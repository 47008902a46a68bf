import { ensureSystemPackages } from '@grantlog/local-stores';
import type { Locator, Page } from 'playwright-core';
import { launchChromium } from '../harness/chromium.ts';
import type { Trial } from './partner.ts';

/** A new user of the tenant, in a browser that can reach loopback alone. */
export interface Visitor {
  id: string;
  name: string;
  email: string;
  tab: Page;
  press(button: string): Promise<void>;
  /** Goes through Grantlog's sign-in and consent pages. */
  signIn(): Promise<void>;
  sees(text: string): Promise<void>;
  /** Waits for Grantlog's sign-in page, which shows that the browser has no session there. */
  isAskedToSignIn(): Promise<void>;
}

export async function newVisitor(trial: Trial): Promise<Visitor> {
  await ensureSystemPackages(['chromium']);
  const name = 'Test User';
  const { id, email, password } = await trial.tenant.createUser({ name });
  const browser = await launchChromium();
  trial.atEnd(() => browser.close());
  const tab = await browser.newPage();
  tab.setDefaultTimeout(60_000);
  tab.on('pageerror', (error) => console.log(`The page threw: ${error.message}`));

  async function appears(part: Locator): Promise<void> {
    await part.waitFor().catch(async (cause: unknown) => {
      throw new Error(`${tab.url()} shows: ${await tab.innerText('body')}`, { cause });
    });
  }
  const press: Visitor['press'] = (button) =>
    tab.getByRole('button', { name: button, exact: true }).click();
  return {
    id,
    name,
    email,
    tab,
    press,
    async signIn() {
      await tab.fill('[name=username]', email);
      await tab.fill('[name=password]', password);
      await press('Sign in');
      await press('Allow');
    },
    sees: (text) => appears(tab.getByText(text)),
    isAskedToSignIn: () => appears(tab.locator('[name=password]')),
  };
}
