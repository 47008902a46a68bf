import { failure } from '@grantlog/input/test-helpers';
import { expect, test } from '@jest/globals';
import { parseConfiguration } from '../configuration-file.ts';
import { parseTenantSettings } from './settings.ts';

const limits = { maxAccessTokenSeconds: 86_400, maxGrantSeconds: 86_400 };
const tenantWith = (given) => parseTenantSettings({}, { name: 'Acme', branding: given }, limits);

test.each([
  { termsUrl: 'https://example.com/legal?v=2#terms' },
  { privacyUrl: 'http://localhost:3000/privacy' },
  { supportUrl: 'https://help.example.com' },
  { supportUrl: 'mailto:help+id@example.com?subject=Signing%20in' },
  { logoOnly: true },
])('%j is kept as it is', (given) => {
  expect(tenantWith(given).branding).toStrictEqual(given);
});

test.each([
  ['termsUrl', 'javascript:alert(1)', 'https'],
  ['termsUrl', 'mailto:legal@example.com', 'https'],
  ['termsUrl', 'https://example.com/#"', 'percent-encoded'],
  ['termsUrl', `https://example.com/#${'a'.repeat(2000)}`, '2000'],
  ['privacyUrl', 'http://example.com/privacy', 'https'],
  ['privacyUrl', '/privacy', 'absolute'],
  ['supportUrl', 'mailto:', 'one e-mail address'],
  ['supportUrl', 'tel:+15550100', 'mailto'],
])('%s refuses a mistake (%#)', (name, value, cause) => {
  const { field, message } = failure(() => tenantWith({ [name]: value }));
  expect([field, message]).toEqual([`branding.${name}`, expect.stringContaining(cause)]);
});

test('nothing is stored for logoOnly: false', () => {
  expect(tenantWith({ logoOnly: false }).branding).toStrictEqual({});
});

test('a file removes a link or logoOnly only by naming it', () => {
  const later = { logoOnly: true, termsUrl: 'https://example.com/terms' };
  const current = tenantWith({ ...later, logoUrl: 'https://example.com/logo.png' });
  const applied = (given) =>
    parseConfiguration(current, { tenant: { branding: given } }, limits).tenant.branding;
  expect(applied({ color: '#112233' })).toEqual({ ...later, color: '#112233' });
  expect(applied({ logoOnly: false, termsUrl: null })).toEqual({});
});
