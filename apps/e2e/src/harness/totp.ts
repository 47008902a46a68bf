import { TOTP } from 'otpauth';
import { StuckError, type Login, type Page, type UserAgent } from './user-agent.ts';

/** A user's phone. It gives each time step's code once, since the server takes none twice. */
export class AuthenticatorApp {
  readonly secret: string;
  recoveryCodes: string[] = [];
  #lastStep = 0;

  constructor(secret: string) {
    this.secret = secret;
  }

  codeAt(step: number): string {
    return new TOTP({ secret: this.secret }).generate({ timestamp: step * 30_000 });
  }

  /** The present code, then the next, which the server's skew allows. Then a recovery code. */
  nextCode(): string {
    const now = TOTP.counter();
    if (this.#lastStep <= now) {
      this.#lastStep = Math.max(now, this.#lastStep + 1);
      return this.codeAt(this.#lastStep);
    }
    const code = this.recoveryCodes.pop();
    if (code === undefined) throw new Error('No code is left for this time step');
    return code;
  }
}

/** The app that a page's `otpauth://` link sets up. */
export function appFrom(page: Page): AuthenticatorApp {
  const link = [...page.links.values()].find(({ protocol }) => protocol === 'otpauth:');
  const secret = link?.searchParams.get('secret');
  if (!secret) throw new StuckError(page);
  return new AuthenticatorApp(secret);
}

export function recoveryCodesOn({ text }: Page): string[] {
  return text.match(/\b\w{4}(?:-\w{4}){5}\b/g) ?? [];
}

export function passSecondFactor(
  browser: UserAgent,
  page: Page,
  app: AuthenticatorApp,
): Promise<Page> {
  return browser.press(page, 'Continue', { code: app.nextCode() });
}

/** Confirms the QR code on a page, and goes past any recovery codes. */
export async function confirmTotp(
  browser: UserAgent,
  setup: Page,
): Promise<{ app: AuthenticatorApp; page: Page }> {
  const app = appFrom(setup);
  const page = await passSecondFactor(browser, setup, app);
  if (page.status >= 400) throw new StuckError(page);
  app.recoveryCodes = recoveryCodesOn(page);
  const isListed = app.recoveryCodes.length > 0;
  return { app, page: isListed ? await browser.press(page, 'Continue') : page };
}

/** Gives a user who has no factor an authenticator app. The browser stays signed in. */
export async function enrolTotp(
  browser: UserAgent,
  issuer: string,
  login: Login,
): Promise<AuthenticatorApp> {
  const first = await browser.open(`${issuer}/account/authenticator`);
  return (await confirmTotp(browser, await browser.signIn(first, login))).app;
}
