import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { makeCertificate, scratchFolder } from '@grantlog/local-stores';
import { afterAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { simpleParser } from 'mailparser';
import addressparser from 'nodemailer/lib/addressparser';
import { SMTPServer } from 'smtp-server';
import { recipientOf } from './recipient.ts';
import { sendMail } from './send.ts';

const { certFile, keyFile } = await makeCertificate(scratchFolder('smtp'));
const pair = { cert: readFileSync(certFile, 'utf8'), key: readFileSync(keyFile, 'utf8') };
const LOGIN = { username: 'mailer', password: 'plum-kettle-47' };
const listeners = [];
afterAll(() => listeners.forEach((listener) => listener.close()));

async function listening(listener) {
  listeners.push(listener);
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  return listener.address().port;
}

async function serve(options = {}) {
  const seen = { logins: [], messages: [] };
  const smtp = new SMTPServer({
    ...{ ...pair, authOptional: true, allowInsecureAuth: true, disableReverseLookup: true },
    onAuth({ password }, { secure }, done) {
      seen.logins.push({ password, secure });
      done(password === LOGIN.password ? null : new Error(`Not ${password}`), { user: 1 });
    },
    async onData(stream, { envelope }, done) {
      const to = envelope.rcptTo.map(({ address }) => address);
      seen.messages.push({ to, parsed: await simpleParser(await buffer(stream)) });
      done();
    },
    ...options,
  }).on('error', () => undefined);
  return { ...seen, port: await listening(smtp.server) };
}

const send = ({ port }, server = {}, more = {}) =>
  sendMail({
    server: { host: '127.0.0.1', port, security: 'none', ...server },
    ...{ ca: pair.cert, clientName: 'id.example', id: 'm1', to: 'samantha@example.com' },
    from: { name: 'Acme', address: 'id@example.com' },
    mail: { subject: 'Hello', text: 'Text', html: '<p>HTML</p>' },
    signal: AbortSignal.timeout(60_000),
    ...more,
  }).catch((error) => error);

test.each(['starttls', 'tls'])(
  'with %s, the password goes only to a trusted name',
  async (security) => {
    const smtp = await serve({ secure: security === 'tls' });
    const toLoopback = async ({ port }) => {
      const socket = connect(port, '127.0.0.1');
      await once(socket, 'connect');
      return socket;
    };
    const as = (host, more) =>
      send(smtp, { ...LOGIN, security, host }, { connect: toLoopback, ...more });
    expect((await as('other.test')).message).toContain('certificate');
    expect((await as('localhost', { ca: undefined })).message).toContain('certificate');
    expect(await as('localhost')).toBeUndefined();
    expect(smtp.logins).toEqual([{ password: LOGIN.password, secure: true }]);
    expect(smtp.messages).toHaveLength(1);
  },
);

test('a server without STARTTLS gets no password and no message', async () => {
  const smtp = await serve({ disabledCommands: ['STARTTLS'] });
  const error = await send(smtp, { ...LOGIN, security: 'starttls' });
  expect(error).toMatchObject({ message: expect.stringContaining('STARTTLS'), permanent: false });
  expect((await send(smtp, { ...LOGIN, security: 'tls' })).message).toContain('TLS could not');
  expect([smtp.logins, smtp.messages]).toEqual([[], []]);
});

test('a wrong password is named, is not repeated, and is worth another try', async () => {
  expect(await send(await serve(), { ...LOGIN, password: 'wrong-one' })).toMatchObject({
    message: 'The mail server refused the user name or password (535)',
    reply: 'Not [hidden]',
    permanent: false,
  });
});

test.each([
  ['onRcptTo', 550, 'No <samantha@example.com> or Samantha', 'the recipient', true],
  ['onRcptTo', 450, 'Greylisted', 'the recipient', false],
  ['onRcptTo', 554, 'Relay access denied', 'the recipient', false],
  ['onMailFrom', 553, 'Not your domain', 'the sender', false],
])('%s: %i %s', async (hook, responseCode, text, what, permanent) => {
  const refuse = (_, _session, done) => done(Object.assign(new Error(text), { responseCode }));
  const error = await send(await serve({ [hook]: refuse }));
  const message = `The mail server refused ${what} (${responseCode})`;
  expect(error).toMatchObject({ message, permanent });
  expect(error.reply).not.toMatch(/samantha/i);
});

test("another service's banner is not repeated, and a silent one is left", async () => {
  const ssh = await listening(createServer((socket) => socket.end('SSH-2.0-secret\r\n')));
  expect(await send({ port: ssh })).toMatchObject({
    message: 'What answers on that port does not speak SMTP',
    reply: undefined,
  });
  const leaving = new AbortController();
  const silent = await listening(createServer(() => leaving.abort()));
  const error = await send({ port: silent }, {}, { signal: leaving.signal });
  expect(error.message).toContain('did not answer in time');
});

test('names stay text in headers, and a comma makes no second recipient', async () => {
  const smtp = await serve();
  const name = '"Acme", <x@evil.test> 公司';
  const mail = { subject: `${name}\r\nBcc: x@evil.test`, text: 'Text', html: '<p>HTML</p>' };
  const more = { to: 'a,b@example.com', from: { name, address: 'id@example.com' }, mail };
  expect(await send(smtp, {}, more)).toBeUndefined();
  const [{ to, parsed }] = smtp.messages;
  expect(to).toEqual(['"a,b"@example.com']);
  expect(parsed.to.value).toHaveLength(1);
  expect(parsed.from.value).toEqual([{ name, address: 'id@example.com' }]);
  expect(parsed).toMatchObject({ messageId: '<m1@example.com>', html: '<p>HTML</p>' });
  expect(parsed.bcc).toBeUndefined();
});

test.each([
  'x<a@example.com>',
  'a@example.com,b',
  'a@example.com;',
  '=?utf-8?q?a=40b?=@example.com',
])('%s is given up, and not repaired into another mailbox', async (to) => {
  const dial = () => Promise.reject(new Error('It must not connect'));
  expect(await send({ port: 1 }, {}, { to, connect: dial })).toMatchObject({ permanent: true });
});

test('whatever is stored, a recipient is one mailbox at its own domain', () => {
  const local = fc.string({ minLength: 1, unit: fc.constantFrom(...'ab.,;:"\\()[]<>é') });
  const property = fc.property(local, (text) => {
    const recipient = recipientOf(`${text}@example.com`);
    expect(recipient === undefined).toBe(/[<>]/.test(text));
    if (!recipient) return;
    expect(recipient).toMatch(/^(?:[abé.]+|"(?:[^"\\]|\\.)+")@example\.com$/);
    expect(addressparser(`<${recipient}>`)).toHaveLength(1);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
