// The console's recipes that need more than Node.js are those of the manual, which test:interop runs.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parse } from 'yaml';
import { apacheProxy } from '../../../console/src/screens/connect/recipes/apache.ts';
import { singlePageApp } from '../../../console/src/screens/connect/recipes/browser.ts';
import { authJs } from '../../../console/src/screens/connect/recipes/node.ts';
import * as quote from '../../../console/src/screens/connect/recipes/quoting.ts';
import { springApi, springWebApp } from '../../../console/src/screens/connect/recipes/spring.ts';

const guide = readFileSync(new URL('../../../../docs/guides/connect-an-app.md', import.meta.url));
const blocks = [...String(guide).matchAll(/^```.*\n([^]*?)\n```$/gm)].map(([, code]) =>
  code
    .replace(/ {2}<Location \/finance>[^]*?<\/Location>\n/, '')
    .replace(' redirect_uri: `${location.origin}/`', " redirect_uri: 'http://127.0.0.1:5173/'"),
);

const SCOPES = ['openid', 'profile', 'email'];
const SHARED = {
  name: 'Browser app',
  issuer: 'http://127.0.0.1:4000/t/acme',
  secret: 'YOUR_CLIENT_SECRET',
  audience: 'https://api.example.com',
};

test.each([
  ['express-app', authJs, 3000, SCOPES],
  ['browser-app', singlePageApp, 5173, SCOPES],
  ['spring-app', springWebApp, 8080, SCOPES],
  ['report-job', springApi, 8081, []],
  ['intranet', apacheProxy, 8090, [...SCOPES, 'groups']],
])(
  "with the values of %s, the console's code is the manual's",
  (clientId, recipe, port, scopes) => {
    const redirectUri = recipe.redirectUri?.([`http://127.0.0.1:${port}/`]) ?? '';
    expect(String(guide)).toContain(redirectUri);
    const steps = recipe
      .steps({ ...SHARED, clientId, redirectUri, scopes })
      .map(({ code }) => code.replace('CLIENT_SECRET=YOUR_CLIENT_SECRET ', ''))
      .filter((code) => !code.startsWith('sudo apt'));
    expect(steps.length).toBeGreaterThan(1);
    for (const code of steps) expect(blocks).toContain(code);
  },
);

const HARD = ["'", '"', '\\', '$', '${x}', '`', '</script>', '\n', ' ', '#', ': ', 'é', 'a', 'no'];
const texts = fc.sample(fc.string({ unit: fc.constantFrom(...HARD), maxLength: 6 }), {
  seed: 1,
  numRuns: 300,
});

test('any text is one value in JavaScript, YAML and a shell', () => {
  expect(texts.map((text) => runInNewContext(quote.js(text)))).toEqual(texts);
  expect(texts.map(quote.js).join() + texts.map(quote.html).join()).not.toContain('<');
  expect(texts.map((text) => parse(`a: ${quote.springYaml(text)}`).a)).toEqual(
    texts.map((text) => text.replaceAll('${', '\\${')),
  );
  const printed = execFileSync('sh', ['-c', `printf '%s\\0' ${texts.map(quote.sh).join(' ')}`]);
  expect(String(printed).split('\0').slice(0, -1)).toEqual(texts);
});

test("any text is one argument of one of Apache's directives", () => {
  for (const text of texts) expect(quote.apache(text)).toMatch(/^(\w+|"([^"\\\n]|\\["\\])*")$/);
});
