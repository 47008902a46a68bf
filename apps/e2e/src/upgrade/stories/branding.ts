import assert from 'node:assert/strict';
import { browserAt } from './browser.ts';
import { story } from './story.ts';

const BRANDING = {
  logoUrl: 'https://app.test/logo.png',
  logoOnly: true,
  termsUrl: 'https://app.test/terms',
  privacyUrl: 'https://app.test/privacy',
  supportUrl: 'mailto:help@app.test',
};

export const brandingLinks = story({
  name: 'terms, privacy and support links, and a logo that stands alone',
  forwardOnly: true,
  async begin(tenant) {
    await tenant.mutate('updateTenant', { branding: BRANDING });
    return { links: [BRANDING.supportUrl, BRANDING.termsUrl, BRANDING.privacyUrl] };
  },
  async finish(tenant, { links }) {
    const page = await browserAt(tenant).open(`${tenant.issuer}/account`);
    const shown = ['Help', 'Terms', 'Privacy'].map((label) => page.links.get(label)?.href);
    assert.deepEqual(shown, links);
    assert.match(page.html, /<img [^>]*alt="[^"]+"><\/header>/);
  },
});
