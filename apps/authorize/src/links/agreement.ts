import type { Visit } from '../browser/visit.ts';
import { markup, type Content } from '../views/markup.ts';

/** The line under a button that makes an account, if the tenant has terms or a privacy policy. */
export function agreement({ issuer, words }: Visit): Content {
  const { termsUrl, privacyUrl } = issuer.tenant.branding;
  const { signUp } = words.mail;
  const link = (url: string | undefined, label: string): Content =>
    url && markup`<a href="${url}" target="_blank" rel="noreferrer">${label}</a>`;
  const documents = markup`${link(termsUrl, signUp.terms)}${termsUrl && privacyUrl && signUp.and}${link(privacyUrl, signUp.privacy)}`;
  return (termsUrl ?? privacyUrl) && markup`<small>${signUp.agreement(documents)}</small>`;
}
