import { parseFields } from '@grantlog/input';
import { z } from 'zod';
import { contactUrl, imageUrl, linkUrl } from '../uris.ts';

/** How a tenant's pages and mail look. */
export interface Branding {
  logoUrl?: string | undefined;
  /** The logo spells the name, so the name is not written beside it. */
  logoOnly?: true | undefined;
  color?: string | undefined;
  termsUrl?: string | undefined;
  privacyUrl?: string | undefined;
  /** A page, or a mailto: URL. */
  supportUrl?: string | undefined;
}

const color = z
  .string()
  .regex(/^#(?:[\da-f]{3}){1,2}$/i, 'must be a colour such as #1a56db')
  .overwrite((hex) => (hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex).toLowerCase());

/** The first release refuses a field that it does not know, so `logoOnly: false` is left out. */
export const branding = z
  .strictObject({
    logoUrl: imageUrl,
    logoOnly: z.boolean(),
    color,
    termsUrl: linkUrl,
    privacyUrl: linkUrl,
    supportUrl: contactUrl,
  })
  .partial()
  .transform(({ logoOnly, ...others }): Branding => (logoOnly ? { ...others, logoOnly } : others));

export function parseBranding(input: unknown): Branding {
  return parseFields(branding, input);
}

/** What stays when a file's `branding` does not name it: the file may be older than these fields. */
export function keptByFile({ logoOnly, termsUrl, privacyUrl, supportUrl }: Branding): Branding {
  return { logoOnly, termsUrl, privacyUrl, supportUrl };
}
