import { hash } from 'node:crypto';
import { stylesFor } from '@grantlog/tenancy';
import type { Words } from '../language/english.ts';
import { footer, iconUrl, masthead, type Brand } from './brand.ts';
import { Markup, markup } from './markup.ts';

/** A page, before it is put in its tenant's frame. */
export interface View {
  title: string;
  body: Markup;
  status?: number | undefined;
  retryAfterSeconds?: number | undefined;
  wide?: boolean;
  /** A URL whose origin may put this page in a frame. */
  framedBy?: string | undefined;
}

const scriptsOf = ({ body }: View): string[] => [...new Set(body.scripts)];

const hashSource = (text: string): string => `'sha256-${hash('sha256', text, 'base64')}'`;

/** A host may hold a semicolon, which would start a directive of its own. */
function originSource(url: string | undefined): string | undefined {
  const origin = URL.parse(url ?? '')?.origin ?? '';
  return /^https?:\/\/[\w.:[\]-]+$/.test(origin) ? origin : undefined;
}

/**
 * There is no form-action, which browsers also apply to the redirects after a form, and no opener
 * policy, which would cut a popup off from the app that opened it.
 */
function headersOf(view: View, styles: string, brand: Brand | undefined): Record<string, string> {
  const framer = originSource(view.framedBy);
  const scripts = scriptsOf(view).map(hashSource);
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    `style-src ${hashSource(styles)}`,
    `img-src data: ${originSource(brand?.branding.logoUrl) ?? ''}`.trim(),
    `frame-ancestors ${framer ?? "'none'"}`,
    ...(scripts.length > 0 ? [`script-src ${scripts.join(' ')}`] : []),
  ];
  return {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': policy.join('; '),
    ...(framer === undefined && { 'x-frame-options': 'DENY' }),
    ...(view.retryAfterSeconds !== undefined && { 'retry-after': `${view.retryAfterSeconds}` }),
  };
}

/** `brand` is absent when the tenant is unknown or could not be loaded. */
export function render(
  view: View,
  words: Words,
  brand: Brand | undefined,
): { html: string; headers: Record<string, string> } {
  const styles = stylesFor(brand?.branding.color);
  const { html } = markup`<!doctype html>
<html lang="${words.tag}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${view.title}${brand && ` · ${brand.name}`}</title>
<link rel="icon" href="${iconUrl(brand)}">
<style>${new Markup(styles)}</style>
</head>
<body${view.wide && markup` class="wide"`}>
${brand && masthead(brand)}
<main>
${view.body}
</main>
${brand && footer(brand, words)}
${scriptsOf(view).map((source) => new Markup(`<script>${source}</script>`))}
</body>
</html>
`;
  return { html, headers: headersOf(view, styles, brand) };
}
