// Runs every suite in this folder, so that the screens share one browser and one filled tenant.
// CONSOLE_SUITES='clients|apis' runs only some.
import { readdirSync } from 'node:fs';
import { afterAll, afterEach, describe } from '@jest/globals';
import { closeBrowser, closeTabs } from './test-helpers/tabs.ts';

const wanted = new RegExp(process.env.CONSOLE_SUITES ?? '');
const files = readdirSync(new URL('.', import.meta.url)).filter((file) =>
  file.endsWith('.suite.ts'),
);

afterEach(closeTabs);
afterAll(closeBrowser);

for (const file of files.filter((each) => wanted.test(each))) {
  const { default: suite } = await import(`./${file}`);
  describe(file.replace('.suite.ts', ''), suite);
}
