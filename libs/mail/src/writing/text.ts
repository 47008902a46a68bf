import type { Link, Sheet } from './sheet.ts';

/** A link or a code has a line of its own, so that no reader takes a neighbouring character for part of it. */
export function textOf({ heading, body, button, proof, aside, closing, ...sheet }: Sheet): string {
  const colon = sheet.tag === 'en' ? ':' : '：';
  const inLine = ({ label, url }: Link): string => `${label}${colon} ${url}`;
  const paragraphs = [
    heading,
    body,
    button && `${button.label}${colon}\n${button.url}`,
    proof && `${proof.intro}\n${proof.code}`,
    proof?.expiry,
    aside && `${aside.label}\n${aside.url}`,
    closing,
    ['-- ', sheet.brand.name, ...sheet.footer.map(inLine)].join('\n'),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
