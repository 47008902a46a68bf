import { mailLanguageOf } from '@grantlog/accounts';
import { expect, test } from '@jest/globals';
import { english } from './english.ts';
import { writeMail } from './write.ts';

const now = new Date('2030-01-31T09:00:00Z');
const HOSTILE = '<i>"&';
const PROVING = ['signUp', 'invitation', 'verifyEmail', 'resetPassword', 'confirmNewEmail'];
const proof = {
  link: 'https://id.example/l?a=1&b=2',
  code: '123 456',
  expiresAt: now / 1000 + 3599,
};
const details = { factor: 'passkey', name: HOSTILE, newEmail: HOSTILE, remaining: 3 };
const branding = { logoUrl: 'https://a.example/"l', supportUrl: 'https://a.example/help' };

function write(kind, language, brand = { name: HOSTILE, branding }, more = {}) {
  const links = PROVING.includes(kind) ? proof : { signInUrl: 'https://id.example/in' };
  const message = { kind, ...details, ...links, ...more };
  return writeMail({ message, language, brand, causedAt: now, now });
}

test.each(Object.keys(english.letters))(
  '%s is written in both languages, with text as text',
  (kind) => {
    for (const language of ['en', 'zh']) {
      const { subject, text, html } = write(kind, language);
      expect(/\p{Script=Han}/u.test(subject)).toBe(language === 'zh');
      expect(subject).toContain(HOSTILE);
      expect(text).toContain(branding.supportUrl);
      expect(html).not.toMatch(/<i>|\/"l|undefined/);
      expect(text).not.toContain('undefined');
      const lines = text.split('\n');
      expect(lines.includes(proof.link) && lines.includes(proof.code)).toBe(PROVING.includes(kind));
      expect(html.includes('href="https://id.example/l?a=1&amp;b=2"')).toBe(PROVING.includes(kind));
    }
  },
);

test.each([
  [20, 'in 1 minute'],
  [900, 'in 15 minutes'],
  [3599, 'in 1 hour'],
  [7 * 86_400 - 5, 'in 7 days'],
])('%i seconds that are left read as "%s"', (seconds, span) => {
  const { text } = write('invitation', 'en', undefined, { expiresAt: now / 1000 + seconds });
  expect(text).toContain(`expire ${span}.`);
});

test.each(['en', 'zh'])('a code that no page waits for comes with its page, in %s', (language) => {
  const codeUrl = 'https://id.example/invitation/code';
  const { text, html } = write('invitation', language, undefined, { codeUrl });
  expect(text.split('\n')).toContain(codeUrl);
  expect(html).toContain(`href="${codeUrl}"`);
});

test("the button has the tenant's colour, and a logo that stands alone still names the tenant", () => {
  const brand = { name: 'Acme', branding: { ...branding, color: '#ffee00', logoOnly: true } };
  const { html } = write('signUp', 'en', brand);
  expect(html).toMatch(/bgcolor="#ffee00".*\n.*color:#000000/);
  expect(html).toContain('alt="Acme"');
});

test.each([
  [['zh_TW', 'en'], 'zh'],
  [['en-GB', 'zh'], 'en'],
  [['fr', 'zh-CN'], 'zh'],
  [[7, undefined], 'en'],
])('the language for %j is %s', (tags, language) => {
  expect(mailLanguageOf(...tags)).toBe(language);
});
