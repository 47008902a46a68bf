import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { dedented, masked, shellQuoted } from './request-text.ts';

test('secrets are masked at any depth, and settings about them are not', () => {
  const plain = {
    accessTokenFormat: 'JWT',
    withoutPassword: true,
    jwksUri: 'https://a.example:8/@b',
  };
  const input = {
    ...plain,
    signingSecret: 'hidden',
    token: 'hidden',
    url: 'smtp://mailer:hid@den@mail.example:587',
    users: [{ password: 'hidden', passwordHash: 'hidden' }],
  };
  expect(masked({ input }).input).toMatchObject({
    ...plain,
    url: 'smtp://mailer:********@mail.example:587',
  });
  expect(JSON.stringify(masked({ input }))).not.toMatch(/hid|den@/);
});

test('a shell reads any quoted text as that text', () => {
  const unit = fc.constantFrom("'", '"', '$', '`', '\\', '\n', '!', ' ', '*', 'a');
  const texts = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 200 });
  const script = `printf '%s\\0' ${texts.map(shellQuoted).join(' ')}`;
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' }).split('\0')).toEqual([
    ...texts,
    '',
  ]);
});

test('an operation loses the indentation of its source', () => {
  expect(dedented('\n  query A {\n    a\n  }\n')).toBe('query A {\n  a\n}');
});
