import { loginOf, type User } from '@grantlog/accounts';
import type { Visit } from '../browser/visit.ts';
import type { View } from '../views/layout.ts';
import { markup, script, type Markup } from '../views/markup.ts';

const COPY = script(`const button=document.querySelector('[data-copied]');
button.hidden=!navigator.clipboard;
button.onclick=()=>navigator.clipboard.writeText(document.querySelector('.codes').textContent)
.then(()=>{button.textContent=button.dataset.copied})`);

/** The only time that the codes are shown. `onward` is the form that goes on. */
export function recoveryCodesPage(
  { words, issuer }: Visit,
  user: User,
  codes: readonly string[],
  onward: Markup,
): View {
  const { title, text, copy, copied, download } = words.factors.codes;
  const list = codes.join('\n');
  const file = `${issuer.tenant.name}: ${loginOf(user)}\n\n${list}\n`;
  const href = `data:text/plain;charset=utf-8,${encodeURIComponent(file.toWellFormed())}`;
  return {
    title,
    body: markup`<h1>${title}</h1>
<p class="quiet">${text}</p>
<pre class="note codes"><code>${list}</code></pre>
<div class="actions"><button type="button" data-copied="${copied}" aria-live="polite" hidden>${copy}</button>
<a class="button" href="${href}" download="${issuer.tenant.slug}-recovery-codes.txt">${download}</a></div>
${onward}${COPY}`,
  };
}
