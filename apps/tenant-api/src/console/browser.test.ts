import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { consoleBrowserOf } from './browser.ts';

const publicUrl = 'http://127.0.0.1:4000';
const OWN = {
  'grantlog-console': 'tenant-1',
  'content-type': 'application/json; charset=utf-8',
  'sec-fetch-site': 'same-origin',
  origin: publicUrl,
  cookie: 'grantlog_console_4001=other; grantlog_console_4000=own',
};
const browserOf = (headers = {}, { method = 'POST', ...settings } = {}) =>
  consoleBrowserOf(
    { method, headers: { ...OWN, ...headers } },
    { console: true, publicUrl, ...settings },
  );

test("the console's own page gets its cookie, and not that of a server on another port", () => {
  expect(browserOf()).toMatchObject({ actsFor: 'tenant-1', session: 'own' });
});

test('Origin is enough where the browser sends no Sec-Fetch-Site, as over plain HTTP', () => {
  expect(browserOf({ 'sec-fetch-site': undefined }).session).toBe('own');
});

test.each([
  ['another port', { origin: 'http://127.0.0.1:4100', 'sec-fetch-site': undefined }],
  ['another scheme', { origin: 'https://127.0.0.1:4000' }],
  ['an opaque origin', { origin: 'null' }],
  ['no origin', { origin: undefined }],
  ['the same site', { 'sec-fetch-site': 'same-site' }],
  ['another site', { 'sec-fetch-site': 'cross-site' }],
  ['a form', { 'content-type': 'application/x-www-form-urlencoded' }],
  ['text that names JSON', { 'content-type': 'text/plain; application/json' }],
  ['no header of ours', { 'grantlog-console': undefined }],
  ['an Authorization header', { authorization: 'Bearer key' }],
  ['an empty Authorization header', { authorization: '' }],
  ['GET', {}, { method: 'GET' }],
  ['the console turned off', {}, { console: false }],
])('a cookie does not count with %s', (_, headers, more = {}) => {
  expect(browserOf(headers, more)).toBeUndefined();
});

test('no origin passes by resembling ours, whatever the Host header says', () => {
  const property = fc.property(fc.string(), fc.string(), (before, after) => {
    fc.pre(before + after !== '');
    const origin = before + publicUrl + after;
    return browserOf({ origin, host: URL.parse(origin)?.host }) === undefined;
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  [publicUrl, 'grantlog_console_4000=s; Path=/graphql; HttpOnly; SameSite=Strict'],
  [
    'https://id.example.com',
    '__Host-grantlog_console=s; Path=/; HttpOnly; Secure; SameSite=Strict',
  ],
])('at %s the cookie is %s', (origin, line) => {
  const browser = browserOf({ origin }, { publicUrl: origin });
  browser.setSession('s');
  expect(browser.pending).toEqual([line]);
});
