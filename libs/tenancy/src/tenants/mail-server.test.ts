import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { mailRouteOf } from './mail-route.ts';
import { parseMailbox, parseSmtpUrl } from './mail-server.ts';
import { parseMailSettings } from './mail-settings.ts';

test.each([
  ['smtp://mail.example.com', { host: 'mail.example.com', port: 587, security: 'starttls' }],
  ['smtps://mail.example.com/', { port: 465, security: 'tls' }],
  ['smtp://a%40b:p%3Aw@10.0.0.1:25', { username: 'a@b', password: 'p:w', security: 'starttls' }],
  ['smtp://relay:25?security=none', { host: 'relay', security: 'none' }],
  ['smtp://[::1]:1025', { host: '::1', security: 'opportunistic' }],
  ['smtp://localhost?security=starttls', { security: 'starttls' }],
])('%s is read', (url, server) => {
  expect(parseSmtpUrl(url)).toMatchObject(server);
});

test.each([
  ...['mail.example.com', 'https://mail.example.com', 'smtp://', 'smtp://a:0', 'smtp://a/path'],
  ...['smtp://user@a', 'smtp://u:%zz@a', 'smtp://a?secure=false', 'smtps://a?security=none'],
])('%s is refused', (url) => {
  expect(parseSmtpUrl(url)).toEqual(expect.stringMatching(/^(must|takes) /));
});

test('any password survives the URL, and needs TLS off loopback', () => {
  const property = fc.property(fc.string({ minLength: 1, unit: 'grapheme' }), (password) => {
    const server = parseSmtpUrl(`smtp://u:${encodeURIComponent(password)}@mail.example.com`);
    expect(server).toMatchObject({ password, security: 'starttls' });
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ['id@example.com', { address: 'id@example.com' }],
  ['"Acme, Inc." <id@Bücher.example>', { name: 'Acme, Inc.', address: 'id@xn--bcher-kva.example' }],
  ['a@example.com, b@example.com', undefined],
  ['A <a@example.com>, B <b@example.com>', undefined],
  ['A\r\nBcc: b <a@example.com>', undefined],
  ['Acme', undefined],
])('the sender %j', (text, mailbox) => {
  expect(parseMailbox(text)).toEqual(mailbox);
});

const server = { host: 'a.example', port: 587, security: 'starttls', username: 'u', from: 'a@b.c' };
const stored = { ...server, password: 'secret' };

test.each([{ host: 'b.example' }, { port: 588 }, { security: 'none' }, { username: 'v' }])(
  'the stored password does not follow %j',
  (patch) => {
    expect(() => parseMailSettings(stored, server, patch)).toThrow('password is required again');
    expect(parseMailSettings(stored, server, { ...patch, password: 'new' }).password).toBe('new');
  },
);

test('the password stays with its server, and goes with its user name', () => {
  expect(parseMailSettings(stored, server, { from: 'b@b.c' }).password).toBe('secret');
  expect(parseMailSettings(stored, {}, { ...server, host: 'A.example' })).toEqual(stored);
  expect(parseMailSettings(stored, server, { username: null })).not.toHaveProperty('password');
});

test.each([
  [{ mailServer: {}, mailInbox: true }, { operatorServer: true, demoInbox: true }, 'tenant'],
  [{ mailServer: null, mailInbox: true }, { operatorServer: true, demoInbox: true }, 'operator'],
  [{ mailServer: null, mailInbox: true }, { demoInbox: true }, 'inbox'],
  [{ mailServer: null, mailInbox: true }, { demoInbox: false }, undefined],
  [{ mailServer: null, mailInbox: false }, { demoInbox: true }, undefined],
])('the route of %j under %j is %s', (tenant, shared, route) => {
  expect(mailRouteOf(tenant, shared)).toBe(route);
});
