import type { Tenant } from '@grantlog/tenancy';
import type { Letter } from './words.ts';

export type Brand = Pick<Tenant, 'name' | 'branding'>;

export interface Link {
  label: string;
  url: string;
}

/** All that a message shows, as plain text, for the HTML and the text layouts to arrange. */
export interface Sheet extends Omit<Letter, 'action'> {
  tag: string;
  brand: Brand;
  button?: Link | undefined;
  proof?: { intro: string; code: string; expiry: string } | undefined;
  /** A second link, shown in full. */
  aside?: Link | undefined;
  pasteLink: string;
  footer: Link[];
}
