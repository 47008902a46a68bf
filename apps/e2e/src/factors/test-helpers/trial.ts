import { expect } from '@jest/globals';
import { decodeJwt } from 'jose';
import { confirmTotp, passSecondFactor } from '../../harness/totp.ts';
import { UserAgent } from '../../harness/user-agent.ts';
import { fieldsOf, isConsent } from '../../pages/test-helpers/stage.ts';

const FACTOR_STEPS = {
  prove: /Enter your code|Confirm with your passkey/,
  enrol: /Set up an authenticator app|Create a passkey/,
};

/** The step's page for one method, which is this page unless it links to that. */
export function byMethod(browser, page, method) {
  const link = [...page.links.values()].find((url) => url.searchParams.get('method') === method);
  return link ? browser.open(link) : page;
}

/** One user's try at one way in. `requiredBy` is 'tenant' or 'client'. */
export class Trial {
  browser = new UserAgent();
  /** The user's authenticator app, if they have one. */
  app;

  constructor({ stage, client, stranger, requiredBy }, user) {
    Object.assign(this, { stage, client, stranger, requiredBy, user, issuer: stage.issuer });
  }

  open(fields) {
    return this.browser.open(this.stage.request(this.client, fields));
  }

  async afterPassword(fields, user = this.user) {
    return this.browser.signIn(await this.open(fields), user);
  }

  /** Signs in while nothing more is required, and gives the tokens. */
  signInFully() {
    return this.stage.signIn(this.browser, this.client, {}, this.user);
  }

  async token(form) {
    return (await this.stage.tenant.post('/token', form, this.client)).body;
  }

  /** After a way that leads to the account page, which a client's requirement does not guard. */
  onward(page) {
    return this.requiredBy === 'tenant' ? page : this.open();
  }

  sessionCookie() {
    return /grantlog_session=([^;]+)/.exec(this.browser.cookies.headerFor(this.issuer))?.[1];
  }

  /** The answer has no code, token or ticket, and no session unless the tenant allows one. */
  expectEmpty(page) {
    expect(page.status).toBeLessThan(500);
    expect(page.callback?.href ?? '').not.toMatch(/[?&#](code|access_token|id_token|ticket)=/);
    expect(isConsent(page)).toBe(false);
    if (this.requiredBy === 'tenant') expect(this.sessionCookie()).toBe(this.earlierSession);
  }

  /** The answer is empty, and the browser can get nothing by what it holds after it. */
  async expectShut(page) {
    this.expectEmpty(page);
    const { error } = fieldsOf((await this.open({ prompt: 'none' })).callback);
    expect(error).toMatch(/^(login|interaction)_required$/);
    if (this.requiredBy === 'client') return;
    const account = await this.browser.open(`${this.issuer}/account`);
    expect(account.html).not.toContain('/account/password');
  }

  expectFactorStep(page) {
    expect(page.text).toMatch(FACTOR_STEPS[this.app ? 'prove' : 'enrol']);
  }

  /** Gives the page after the factor, which a user who has none sets up. */
  async prove(step) {
    const page = await byMethod(this.browser, step, 'totp');
    if (this.app) return passSecondFactor(this.browser, page, this.app);
    return (await confirmTotp(this.browser, page)).page;
  }

  /** The client's tokens, from the page after the factor. No further sign-in may be asked for. */
  async tokensAfter(proved) {
    const page = proved.callback || isConsent(proved) ? proved : await this.open();
    const { callback } = page.callback ? page : await this.browser.press(page, 'Allow');
    const given = fieldsOf(callback);
    return given.code ? this.stage.tokensFor(this.client, callback) : given;
  }

  /** Whose the tokens are, and at which level. */
  async reportOn({ access_token: token, id_token }) {
    const { sub, acr } = token
      ? (await this.stage.tenant.post('/introspect', { token }, this.client)).body
      : decodeJwt(id_token);
    return { sub, acr };
  }
}
