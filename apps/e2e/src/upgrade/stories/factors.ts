import assert from 'node:assert/strict';
import { AuthenticatorApp, enrolTotp } from '../../harness/totp.ts';
import type { Login } from '../../harness/user-agent.ts';
import { browserAt } from './browser.ts';
import { createUser } from './steps.ts';
import { story } from './story.ts';
import type { Tenant } from './tenant.ts';

async function accepts(tenant: Tenant, user: Login, code = ''): Promise<boolean> {
  const browser = browserAt(tenant);
  const asked = await browser.signIn(await browser.open(`${tenant.issuer}/account`), user);
  return (await browser.press(asked, 'Continue', { code })).url.pathname.endsWith('/account');
}

export const secondFactors = story({
  name: 'an authenticator app, and used and unused recovery codes',
  forwardOnly: true,
  async begin(tenant) {
    const user = await createUser(tenant);
    const { secret, recoveryCodes } = await enrolTotp(browserAt(tenant), tenant.issuer, user);
    const [used, unused] = recoveryCodes;
    assert.ok(await accepts(tenant, user, used));
    return { user, secret, used, unused };
  },
  async finish(tenant, { user, secret, used, unused }) {
    assert.ok(!(await accepts(tenant, user, used)));
    assert.ok(await accepts(tenant, user, unused));
    // The present step may be the one that confirmed the secret.
    const nextStep = Math.floor(Date.now() / 30_000) + 1;
    assert.ok(await accepts(tenant, user, new AuthenticatorApp(secret).codeAt(nextStep)));
  },
});
