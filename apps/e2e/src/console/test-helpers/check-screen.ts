import { join } from 'node:path';
import { expect } from '@jest/globals';
import axe from 'axe-core';

// Names a folder that is to get pictures of each screen.
const { CONSOLE_SCREENSHOTS } = process.env;

export const DESKTOP = { width: 1360, height: 860 };
export const TABLET = { width: 820, height: 1100 };

async function violations(page, options) {
  return page.evaluate(async (options) => {
    const found = await globalThis.axe.run({
      resultTypes: ['violations'],
      preload: false,
      ...options,
    });
    return found.violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    );
  }, options);
}

async function useScheme(page, colorScheme) {
  await page.emulateMedia({ colorScheme });
  await page.locator(`html[data-mantine-color-scheme=${colorScheme}]`).waitFor();
}

async function settle(page) {
  await page.waitForFunction(() => {
    const { document } = globalThis;
    const moving = document
      .getAnimations()
      .some(
        ({ playState, effect }) => playState === 'running' && effect.getTiming().iterations === 1,
      );
    return document.querySelector('h1') && !document.querySelector('[aria-busy=true]') && !moving;
  });
}

async function photograph(page, name) {
  if (!CONSOLE_SCREENSHOTS) return;
  // The window grows to the page, because the menu and a dialog are as tall as the window.
  const size = page.viewportSize();
  const height = await page.evaluate(() => {
    const { document } = globalThis;
    const dialog = document.querySelector('[role=dialog]');
    return dialog ? Math.ceil(dialog.scrollHeight * 1.3) : document.documentElement.scrollHeight;
  });
  await page.setViewportSize({ ...size, height: Math.max(height, size.height) });
  const toasts = page.locator('[aria-label=Notifications]');
  const fade = (opacity) =>
    toasts.evaluateAll((all, to) => all.forEach(({ style }) => (style.opacity = to)), opacity);
  await fade('0');
  await page.screenshot({ path: join(CONSOLE_SCREENSHOTS, `${name}.png`), caret: 'initial' });
  await fade('');
  await page.setViewportSize(size);
}

/** Once the page has loaded: it passes axe in both schemes, and fits a tablet. */
export async function checkScreen(page, name) {
  await settle(page);
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const problems = await violations(page, {});
  await photograph(page, `${name}-light`);

  await useScheme(page, 'dark');
  await settle(page);
  const inTheDark = await violations(page, { runOnly: ['color-contrast'] });
  problems.push(...inTheDark.map((problem) => `dark ${problem}`));
  await photograph(page, `${name}-dark`);
  await useScheme(page, 'light');

  await page.setViewportSize(TABLET);
  const overflows = await page.evaluate(() => {
    const { scrollWidth, clientWidth } = globalThis.document.documentElement;
    return scrollWidth > clientWidth;
  });
  if (overflows) problems.push('It is wider than a tablet');
  await photograph(page, `${name}-tablet`);
  await page.setViewportSize(DESKTOP);

  expect({ name, problems }).toEqual({ name, problems: [] });
}
