import type { Page, UserAgent } from './user-agent.ts';
import { StuckError } from './user-agent.ts';

/** Presses the first button of a page's first form, as a program that knows only the fields would. */
export function submit(
  browser: UserAgent,
  page: Page,
  fields: Record<string, string> = {},
): Promise<Page> {
  const [form] = page.forms;
  if (!form) throw new StuckError(page);
  return browser.post(form.action, { ...form.fields, ...fields });
}

/** Gives the page that waits for the code, or the one that says why nothing was sent. */
export async function askForReset(
  browser: UserAgent,
  issuer: string,
  email: string,
): Promise<Page> {
  return submit(browser, await browser.open(`${issuer}/reset`), { email });
}

export async function askToSignUp(
  browser: UserAgent,
  issuer: string,
  login: { email: string; password: string },
): Promise<Page> {
  return submit(browser, await browser.open(`${issuer}/sign-up`), login);
}

/** Opens a link and confirms it. One that does not work gives its page, with the status 410. */
export async function followLink(
  browser: UserAgent,
  link: string,
  password?: string,
): Promise<Page> {
  const page = await browser.open(link);
  if (page.status !== 200) return page;
  return submit(browser, page, password === undefined ? {} : { password });
}
