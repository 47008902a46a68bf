import { paletteOf, type Tenant } from '@grantlog/tenancy';
import type { Words } from '../language/english.ts';
import { markup, named, type Content, type Markup } from './markup.ts';
import { firstLetterOf, initialOf } from './parts.ts';

export type Brand = Pick<Tenant, 'name' | 'branding'>;

export function masthead({ name, branding: { logoUrl, logoOnly } }: Brand): Markup {
  if (logoUrl && logoOnly) {
    return markup`<header><img class="alone" src="${logoUrl}" alt="${name}"></header>`;
  }
  const mark = logoUrl ? markup`<img src="${logoUrl}" alt="">` : initialOf(name);
  return markup`<header>${mark}${named(name)}</header>`;
}

/** A page opens in a tab of its own, so that a half-filled form is not lost. */
export function footer({ branding }: Brand, { links }: Words): Content {
  const targets = [
    [branding.supportUrl, links.support],
    [branding.termsUrl, links.terms],
    [branding.privacyUrl, links.privacy],
  ] as const;
  const shown = targets.flatMap(([href, label]) => {
    if (href === undefined) return [];
    const tab = !/^mailto:/i.test(href) && markup` target="_blank" rel="noopener"`;
    return markup`<a href="${href}"${tab}>${label}</a>`;
  });
  return shown.length > 0 && markup`<footer>${shown}</footer>`;
}

/** The tenant's initial on its colour, as SVG. With no tenant, a keyhole. */
export function drawnIcon(brand: Brand | undefined): string {
  const { brand: fill, onBrand } = paletteOf(brand?.branding.color);
  const mark = brand
    ? markup`<text x="16" y="23" text-anchor="middle" font-family="system-ui,sans-serif" font-size="20" font-weight="600">${firstLetterOf(brand.name)}</text>`
    : markup`<circle cx="16" cy="13" r="5"/><path d="M14 15h4l2 10h-8z"/>`;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="${fill}"/><g fill="${onBrand}">${mark}</g></svg>`
    .html;
}

/** A logo that spells the name cannot be read at the size of an icon. */
export function iconUrl(brand: Brand | undefined): string {
  const { logoUrl, logoOnly } = brand?.branding ?? {};
  if (logoUrl && !logoOnly) return logoUrl;
  return `data:image/svg+xml;base64,${Buffer.from(drawnIcon(brand)).toString('base64')}`;
}
