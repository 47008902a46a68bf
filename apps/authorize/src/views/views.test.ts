import { browserName } from '@grantlog/service';
import { contrast, paletteOf, stylesFor, SURFACES } from '@grantlog/tenancy';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { wordsFor } from '../language/choice.ts';
import { passwordField } from './fields.ts';
import { render } from './layout.ts';
import { markup, script } from './markup.ts';

const SEEDED = { seed: 7, numRuns: 1000 };

describe('a page', () => {
  test('keeps any value as text', () => {
    const property = fc.property(fc.string(), (text) => {
      expect(markup`${[text]}`.html).toMatch(/^(?:[^<>"'&]|&(?:amp|lt|gt|quot|#39);)*$/);
    });
    fc.assert(property, SEEDED);
  });

  test('keeps its contrast in any tenant colour', () => {
    expect(contrast('#767676', '#ffffff')).toBeCloseTo(4.54, 2);
    const property = fc.property(fc.nat(0xffffff), (rgb) => {
      const { brand, onBrand, onLight, onDark } = paletteOf(
        `#${rgb.toString(16).padStart(6, '0')}`,
      );
      expect(contrast(brand, onBrand)).toBeGreaterThanOrEqual(4.5);
      expect(contrast(onLight, SURFACES.light)).toBeGreaterThanOrEqual(4.5);
      expect(contrast(onDark, SURFACES.dark)).toBeGreaterThanOrEqual(4.5);
    });
    fc.assert(property, SEEDED);
  });

  test('runs each script of its parts once, and allows no other', () => {
    const policyOf = ({ headers }) => headers['content-security-policy'];
    const words = wordsFor();
    expect(policyOf(render({ title: '', body: markup`` }, words))).not.toContain('script-src');
    const parts = [passwordField(words), [passwordField(words), script('1')]];
    const page = render({ title: '', body: markup`${parts}` }, words);
    expect(page.html.match(/<script>/g)).toHaveLength(2);
    expect(policyOf(page)).toMatch(/script-src( 'sha256-[^']+'){2}(;|$)/);
    expect(page.html).not.toContain('<button');
  });

  test.each([
    [{}, /^data:image\/svg/, /<\/span><bdi>Acme/],
    [{ logoOnly: true }, /^data:image\/svg/, /<\/span><bdi>Acme/],
    [{ logoUrl: 'https://a.example/l' }, /^https:/, /alt=""><bdi>Acme/],
    [{ logoUrl: 'https://a.example/l', logoOnly: true }, /^data:/, /alt="Acme"><\/header>/],
  ])('with the branding %j has an icon, and names the tenant', (branding, icon, masthead) => {
    const { html } = render({ title: '', body: markup`` }, wordsFor(), { name: 'Acme', branding });
    expect(/rel="icon" href="([^"]+)/.exec(html)[1]).toMatch(icon);
    expect(html).toMatch(masthead);
  });

  test('lets no branding into its style sheet or its policy', () => {
    expect(stylesFor('red;}</style>')).toBe(stylesFor(undefined));
    const brand = { name: 'Acme', branding: { logoUrl: 'https://a.example;sandbox/logo.png' } };
    const { headers } = render({ title: 'Title', body: markup`` }, wordsFor(), brand);
    expect(headers['content-security-policy']).not.toContain('sandbox');
  });
});

test.each([
  [undefined, undefined, 'en'],
  ['zh-CN', 'en', 'zh-CN'],
  ['fr ZH-Hans en', undefined, 'zh-CN'],
  ['fr', 'de, zh;q=0.9, en;q=0.8', 'zh-CN'],
  [undefined, 'zh;q=0.2, en-GB;q=0.8', 'en'],
  [undefined, 'zh;q=0', 'en'],
  ['__proto__', ';;q=x,,*', 'en'],
])('ui_locales %s with Accept-Language %s gives %s', (uiLocales, header, tag) => {
  expect(wordsFor(uiLocales, header).tag).toBe(tag);
});

test.each([
  ['Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0', 'Firefox · Linux'],
  ['Mozilla/5.0 (Linux; Android 15) Chrome/140.0 Safari/537.36 EdgA/140.0', 'Edge · Android'],
  ['curl/8.0', undefined],
])('the browser %s is named %s', (userAgent, name) => {
  expect(browserName(userAgent)).toBe(name);
});
