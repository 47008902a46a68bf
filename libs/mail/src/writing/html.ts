// Mail clients drop style sheets and know little CSS, so this is tables with inline styles.
import { paletteOf, type Palette } from '@grantlog/tenancy';
import type { Brand, Link, Sheet } from './sheet.ts';

const FONT =
  "font-family:-apple-system,BlinkMacSystemFont,'Segoe UI',Roboto,Helvetica,Arial,'PingFang SC','Microsoft YaHei',sans-serif";
const TEXT = 'font-size:16px;line-height:24px;color:#1c1f26';
const SMALL = 'font-size:13px;line-height:20px;color:#5b6270';
const TABLE = 'role="presentation" cellpadding="0" cellspacing="0" border="0"';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (text: string): string => text.replace(/[&<>"]/g, (sign) => ENTITIES[sign] ?? sign);

const paragraph = (style: string, text: string | undefined): string =>
  text ? `<p style="margin:16px 0 0;${style}">${escape(text)}</p>` : '';

function masthead({ name, branding: { logoUrl, logoOnly } }: Brand): string {
  const lettering = 'font-size:18px;font-weight:600;color:#1c1f26;vertical-align:middle';
  const title = `<span style="${lettering}">${escape(name)}</span>`;
  if (!logoUrl) return title;
  // Many clients load no images, and then show this text.
  const alt = logoOnly ? escape(name) : '';
  const logo = `<img src="${escape(logoUrl)}" alt="${alt}" height="36" style="height:36px;max-width:240px;object-fit:contain;border:0;${lettering}">`;
  return logoOnly ? logo : `${logo}&nbsp;&nbsp; ${title}`;
}

function button({ label, url }: Link, { brand, onBrand }: Palette): string {
  return `<table ${TABLE} style="margin:24px 0"><tr>
<td bgcolor="${brand}" style="border-radius:8px;mso-padding-alt:12px 24px">
<a href="${escape(url)}" style="display:inline-block;padding:12px 24px;${FONT};font-size:16px;line-height:24px;font-weight:600;color:${onBrand};text-decoration:none">${escape(label)}</a>
</td></tr></table>`;
}

function codeBox({ intro, code, expiry }: NonNullable<Sheet['proof']>): string {
  return `${paragraph(TEXT, intro)}
<p class="code" style="margin:12px 0 0;padding:16px 8px;border-radius:8px;background:#f3f4f7;font-family:Menlo,Consolas,monospace;font-size:26px;line-height:32px;font-weight:600;letter-spacing:3px;text-align:center;color:#1c1f26">${escape(code)}</p>
${paragraph(SMALL, expiry)}`;
}

function spelledOut({ label, url }: Link, { onLight }: Palette): string {
  return `<p style="margin:16px 0 0;${SMALL}">${escape(label)}<br>
<a href="${escape(url)}" style="color:${onLight};word-break:break-all">${escape(url)}</a></p>`;
}

function footer({ brand, footer: links }: Sheet): string {
  const anchors = links.map(
    ({ label, url }) => `<a href="${escape(url)}" style="color:#5b6270">${escape(label)}</a>`,
  );
  return [escape(brand.name), ...anchors].join(' &nbsp;·&nbsp; ');
}

export function htmlOf(sheet: Sheet): string {
  const palette = paletteOf(sheet.brand.branding.color);
  const parts = [
    `<h1 style="margin:0;font-size:22px;line-height:30px;font-weight:600;color:#1c1f26">${escape(sheet.heading)}</h1>`,
    paragraph(TEXT, sheet.body),
    sheet.button && button(sheet.button, palette),
    sheet.proof && codeBox(sheet.proof),
    sheet.aside && spelledOut(sheet.aside, palette),
    paragraph(sheet.button ? SMALL : TEXT, sheet.closing),
    sheet.button && spelledOut({ ...sheet.button, label: sheet.pasteLink }, palette),
  ];
  return `<!doctype html>
<html lang="${sheet.tag}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light">
<title>${escape(sheet.subject)}</title>
</head>
<body style="margin:0;padding:0;background:#f3f4f7">
<div style="display:none;max-height:0;overflow:hidden">${escape(sheet.body)}</div>
<table ${TABLE} width="100%" bgcolor="#f3f4f7"><tr><td align="center" style="padding:32px 12px">
<!--[if mso]><table ${TABLE} width="520"><tr><td><![endif]-->
<table ${TABLE} width="100%" style="max-width:520px;table-layout:fixed;overflow-wrap:break-word;text-align:left">
<tr><td style="padding:0 4px 20px;${FONT}">${masthead(sheet.brand)}</td></tr>
<tr><td bgcolor="#ffffff" style="padding:32px 28px;border:1px solid #e1e4ea;border-radius:12px;${FONT}">
${parts.filter(Boolean).join('\n')}
</td></tr>
<tr><td style="padding:20px 4px 0;${FONT};${SMALL}">${footer(sheet)}</td></tr>
</table>
<!--[if mso]></td></tr></table><![endif]-->
</td></tr></table>
</body>
</html>
`;
}
