import { expect } from '@jest/globals';
import { launchChromium } from '../../harness/chromium.ts';
import { graphql, server } from '../../harness/index.ts';
import { checkScreen, DESKTOP } from './check-screen.ts';
import { company } from './company.ts';

const WAIT_MS = 30_000;

let browser;
/** A signed-in browser for each key. Its cache saves each test from loading the console anew. */
const signedIn = new Map();
const open = [];

async function newContext() {
  const context = await (
    await (browser ??= launchChromium())
  ).newContext({
    viewport: DESKTOP,
    locale: 'en-US',
    reducedMotion: 'reduce',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  context.setDefaultTimeout(WAIT_MS);
  return context;
}

export async function linkFor(key) {
  const { data } = await graphql(key, 'mutation { createConsoleLink { url } }');
  return data.createConsoleLink.url;
}

async function tabIn(context, { ownsContext, url }) {
  const page = await context.newPage();
  const problems = [];
  const allowed = [];
  open.push({ closing: ownsContext ? context : page, problems, allowed });

  // Chromium reports a breach of the content security policy as an error too.
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(String(error.stack)));
  page.on('request', (request) => {
    const { origin, protocol } = new URL(request.url());
    const fromConsole = page.url().startsWith(`${url}/console`) && !request.isNavigationRequest();
    if (fromConsole && protocol.startsWith('http') && origin !== url) {
      problems.push(`A request went to ${origin}`);
    }
  });

  const named = (role, name, within = page) => within.getByRole(role, { name, exact: true });
  const dialog = page.getByRole('dialog');
  return {
    page,
    dialog,
    /** Loads a path under the console. */
    go: (path) => page.goto(`${url}/console${path}`),
    path: () => page.url().slice(`${url}/console`.length),
    checkScreen: (name) => checkScreen(page, name),
    /** Lets through the errors in the browser's log that the test causes on purpose. */
    allowErrors: (pattern) => allowed.push(pattern),
    heading: (name) => named('heading', name).waitFor(),
    toast: (text) => named('status', 'Notifications').getByText(text, { exact: true }).waitFor(),
    section: (title) => named('region', title),
    row: (text) => page.getByRole('row').filter({ hasText: text }),
    field: (label, within = page) =>
      within.getByLabel(label, { exact: true }).and(page.locator('input, select, textarea')),
    press: (name, within) => named('button', name, within).click(),
    openTab: (name) => named('link', name, named('navigation', 'Tabs')).click(),
    openMenu: (name) => named('link', name, named('navigation', 'Main')).click(),

    async pick(label, search, within) {
      await named('combobox', label, within).fill(search);
      await page.getByRole('option').filter({ hasText: search }).first().click();
    },

    /** Presses a form's button, and gives the variables that it sent once the form is idle. */
    async submit(name, within = page) {
      const sending = page.waitForResponse((response) =>
        /^\s*mutation/.test(response.request().postDataJSON()?.query),
      );
      await named('button', name, within).click();
      const response = await sending;
      await page.locator('button[data-loading]').waitFor({ state: 'detached' });
      return response.request().postDataJSON().variables;
    },

    /** Reads a value of the dialog that shows secrets once, and closes the dialog. */
    async takeSecret(label) {
      const secret = await named('textbox', label, dialog).inputValue();
      await named('button', 'I have copied it').click();
      return secret;
    },
  };
}

/** A browser of its own, with no cookie and nothing loaded. `url` is that of another server. */
export async function openSignedOut(url = server.url) {
  return tabIn(await newContext(), { ownsContext: true, url });
}

/** The console at a path, signed in with a key: by default, the admin key of `company()`. */
export async function openConsole(path, key) {
  key ??= (await company()).tenant.apiKey;
  if (!signedIn.has(key)) {
    const context = await newContext();
    const query =
      'mutation ($key: String) { signInToConsole(input: { key: $key }) { __typename } }';
    const response = await context.request.post(`${server.url}/graphql`, {
      headers: { origin: server.url, 'grantlog-console': 'none' },
      data: { query, variables: { key } },
    });
    expect((await response.json()).errors).toBeUndefined();
    signedIn.set(key, context);
  }
  const tab = await tabIn(signedIn.get(key), { ownsContext: false, url: server.url });
  await tab.go(path);
  return tab;
}

/** Fails the test in which a page logged an error, broke its policy or called another host. */
export async function closeTabs() {
  const tabs = open.splice(0);
  const unexpected = tabs.flatMap(({ problems, allowed }) =>
    problems.filter((problem) => !allowed.some((pattern) => pattern.test(problem))),
  );
  await Promise.all(tabs.map(({ closing }) => closing.close()));
  expect(unexpected).toEqual([]);
}

export async function closeBrowser() {
  await (await browser)?.close();
}
