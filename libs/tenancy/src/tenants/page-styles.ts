import { paletteOf, SURFACES } from './palette.ts';

const RULES = `
*{box-sizing:border-box}
body{margin:0;min-height:100vh;padding:clamp(1rem,9vh,5rem) 1rem 2rem;background:var(--page);color:var(--text);
font:1rem/1.5 system-ui,-apple-system,"Segoe UI",Roboto,"Noto Sans","PingFang SC","Microsoft YaHei","Noto Sans CJK SC",sans-serif;
overflow-wrap:anywhere;border-top:4px solid var(--brand)}
header,main{max-width:27rem;margin:0 auto}
.wide header,.wide main{max-width:54rem}
[hidden]{display:none!important}
header{display:flex;align-items:center;justify-content:center;gap:.75rem;margin-bottom:1.5rem;font-size:1.2rem;font-weight:600}
header img{height:2.5rem;max-width:10rem;object-fit:contain;border-radius:.6rem;background:#fff}
header .alone{height:3rem;max-width:min(18rem,100%);border-radius:0;background:none}
@media (prefers-color-scheme:dark){header .alone{padding:.4rem .75rem;border-radius:.6rem;background:#fff}}
footer{display:flex;flex-wrap:wrap;justify-content:center;gap:0 1.5rem;margin-top:1.25rem;font-size:.875rem}
footer a{padding:.25rem 0;color:var(--quiet);text-decoration:none}
footer a:hover{text-decoration:underline}
.initial{display:grid;place-items:center;flex:none;width:2.5rem;height:2.5rem;border-radius:.6rem;background:var(--brand);color:var(--on-brand);font-weight:600}
main{padding:2rem;background:var(--card);border:1px solid var(--line);border-radius:1rem;box-shadow:0 1px 2px #0000000a,0 8px 28px #0000000d}
main>:last-child{margin-bottom:0}
h1{margin:0 0 .4rem;font-size:1.4rem;line-height:1.3;letter-spacing:-.01em}
h2{margin:0 0 .25rem;font-size:1.05rem}
h3{margin:0;font-size:.95rem;font-weight:600}
p{margin:0 0 1rem}
section{margin-top:1.75rem;padding-top:1.5rem;border-top:1px solid var(--line)}
a{color:var(--accent);text-underline-offset:.15em}
:focus-visible{outline:2px solid var(--accent);outline-offset:2px}
.quiet,small{color:var(--quiet)}
small{display:block;font-size:.875rem}
label{display:block;margin:1rem 0 .35rem;font-size:.925rem;font-weight:600}
input{width:100%;min-height:2.75rem;padding:.5rem .75rem;border:1px solid var(--edge);border-radius:.5rem;background:var(--card);color:inherit;font:inherit}
input:focus-visible{outline-offset:-1px}
input[aria-invalid]{border-color:var(--bad);outline-color:var(--bad)}
.field{position:relative}
.field>small{margin-top:.35rem}
.field .error{color:var(--bad);font-weight:500}
.field+.aside{margin:.5rem 0 0;font-size:.875rem}
.secret{position:relative}
.secret input{padding-right:2.75rem}
.secret input::-ms-reveal{display:none}
.secret button{position:absolute;inset:0 0 0 auto;width:2.75rem;padding:0;border:0;background:none;color:var(--quiet);outline-offset:-3px}
.secret button:hover{box-shadow:none;color:var(--text)}
.secret svg{width:1.25rem;fill:none;stroke:currentColor;stroke-width:1.8;stroke-linecap:round}
.secret [type=password]+button .stroke{display:none}
.unseen{position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%);white-space:nowrap}
.divider{display:flex;align-items:center;gap:.75rem;margin:1.25rem 0;color:var(--quiet);font-size:.875rem}
.divider::before,.divider::after{content:"";flex:1;border-top:1px solid var(--line)}
.footnote{margin:1.5rem 0 0;color:var(--quiet);font-size:.925rem;text-align:center}
code,.code,.mono{font-family:ui-monospace,Menlo,Consolas,monospace}
code{font-size:.875em}
.code{font-size:1.4rem;font-weight:600;letter-spacing:.12em;text-align:center;text-transform:uppercase}
button,.button{display:inline-grid;place-items:center;min-height:2.75rem;padding:.5rem 1.1rem;border:1px solid var(--edge);border-radius:.5rem;
background:var(--card);color:var(--text);font:inherit;font-weight:600;text-align:center;text-decoration:none;cursor:pointer}
button:hover,.button:hover{box-shadow:0 0 0 3px var(--line)}
.primary{border-color:var(--accent);background:var(--brand);color:var(--on-brand)}
.danger{border-color:#c62828;background:#c62828;color:#fff}
.actions{display:flex;gap:.75rem;margin:1.5rem 0 0}
.actions>*{flex:1}
.actions+.actions,form+.actions,.actions+form>.actions:first-of-type,form+form>.actions:first-of-type{margin-top:.75rem}
.divider+.actions{margin-top:0}
.wide .actions>*{flex:initial}
.actions+small,form+small{margin-top:1rem;text-align:center}
.note{margin:1rem 0;padding:.75rem 1rem;border-radius:.5rem;background:var(--tint);font-size:.925rem}
.note.code{font-size:1.4rem}
.check{display:flex;align-items:center;gap:.6rem;font-weight:400}
.check input{flex:none;width:1.25rem;min-height:1.5rem;margin:0;accent-color:var(--accent)}
.qr svg{display:block;width:min(14rem,100%);margin:0 auto 1rem;border-radius:.5rem;shape-rendering:crispEdges}
.key,.codes{padding-inline:.25rem;font-size:1rem;line-height:1.8;text-align:center;white-space:pre-wrap;user-select:all}
.key{margin-top:-.5rem;text-wrap:balance}
.bad{background:var(--bad-tint);color:var(--bad)}
.warning{background:var(--warning-tint);color:var(--warning)}
.plain{background:var(--tint);color:var(--quiet)}
.good{background:var(--good-tint);color:var(--good)}
.person{display:flex;align-items:center;flex-wrap:wrap;gap:.5rem .75rem;margin:1rem 0 1.25rem;padding:.75rem;border-radius:.75rem;background:var(--tint)}
.person .initial{border-radius:50%}
.person>div,.rows>li>div{flex:1;min-width:9rem;line-height:1.35}
.person a{font-size:.875rem}
.person button,.rows button,.rows .button{min-height:2.25rem;padding:.25rem .85rem;font-size:.875rem}
ul{margin:0;padding:0;list-style:none}
.points{margin:0 0 1rem;padding-left:1.25rem;list-style:disc}
.points li+li{margin-top:.25rem}
.scopes{margin:.5rem 0 1rem}
.scopes li{position:relative;display:flex;align-items:baseline;justify-content:space-between;flex-wrap:wrap;gap:0 .75rem;padding:.3rem 0 .3rem 1.6rem}
.api{margin:.5rem 0 0}
.api+.scopes{margin-top:.15rem}
.scopes .quiet{font-size:.875rem}
.scopes li::before{content:"";position:absolute;top:.6em;left:.3em;width:.4em;height:.75em;border:solid var(--accent);border-width:0 2px 2px 0;rotate:45deg}
.rows{margin:.75rem 0 0;border:1px solid var(--line);border-radius:.75rem}
.rows>li{display:flex;align-items:start;flex-wrap:wrap;gap:.5rem 1rem;padding:.9rem 1rem}
.rows>li+li{border-top:1px solid var(--line)}
.rows>li>.controls{display:flex;flex:initial;flex-wrap:wrap;gap:.5rem;min-width:0}
.rows h3+small{margin-top:.15rem}
.rows label{font-weight:500}
.rows .actions{margin-top:1rem}
.rows .scopes{margin-bottom:0;font-size:.925rem}
.rows .scopes li{justify-content:start;padding-block:.15rem}
.rows .scopes li::before{top:.35em}
.badge{display:inline-block;padding:.1rem .55rem;border-radius:1rem;font-size:.75rem;font-weight:600;vertical-align:.1em}
.pair{display:grid;grid-template-columns:1fr 1fr;gap:0 1rem}
.sections{display:grid;grid-template-columns:9.5rem minmax(0,1fr);gap:2rem;align-items:start;margin-top:1.75rem}
.sections section{margin:0 0 2rem;padding:0;border:0;scroll-margin-top:1rem}
.sections section:last-child{margin:0}
.sections section>p{margin:0;font-size:.925rem}
nav{position:sticky;top:1rem}
nav a{display:block;padding:.4rem .75rem;border-radius:.5rem;color:var(--quiet);font-size:.925rem;font-weight:500;text-decoration:none}
nav a:hover{background:var(--tint);color:var(--text)}
@media (max-width:46rem){.sections,.pair{display:block}.sections{margin-top:0}nav{position:static;margin-bottom:1.25rem}
nav ul{display:flex;flex-wrap:wrap;gap:.4rem}nav a{padding:.3rem .7rem;border:1px solid var(--line);border-radius:1rem;font-size:.875rem}}
@media (max-width:30rem){body{padding:1.5rem .75rem}main{padding:1.5rem 1.25rem}}
`.replaceAll('\n', '');

/** The one style sheet of the pages, in a tenant's colour. The console's preview uses it too. */
export function stylesFor(color: string | undefined): string {
  const { brand, onBrand, onLight, onDark } = paletteOf(color);
  const light = `color-scheme:light dark;--brand:${brand};--on-brand:${onBrand};--accent:${onLight};
--page:${SURFACES.light};--card:#fff;--tint:${SURFACES.light};--text:#171a21;--quiet:#565d6b;--line:#e0e3e9;--edge:#858c99;
--bad:#a31b1b;--bad-tint:#fdeeee;--warning:#6e4700;--warning-tint:#fff4d9;--good:#14602f;--good-tint:#e6f6eb`;
  const dark = `--accent:${onDark};
--page:#101217;--card:#1a1d24;--tint:${SURFACES.dark};--text:#eceef2;--quiet:#a9b0bd;--line:#30353f;--edge:#747c8a;
--bad:#ffb3b0;--bad-tint:#3b1d1f;--warning:#f7d488;--warning-tint:#362b12;--good:#9be0b2;--good-tint:#16301f`;
  return `:root{${light}}@media (prefers-color-scheme:dark){:root{${dark}}}${RULES}`;
}
