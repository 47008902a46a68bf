import type { Visit } from '../browser/visit.ts';
import type { Words } from '../language/english.ts';
import { markup, script, type Content, type Markup } from '../views/markup.ts';
import { divider, form, primaryButton, type Fields, type FormError } from '../views/parts.ts';
import { NEEDS_WEBAUTHN } from '../views/webauthn.ts';
import { CHALLENGE_SECONDS } from './challenge.ts';
import type { Prompt } from './options.ts';

/** The field that carries the authenticator's answer. */
export const CREDENTIAL = 'credential';

// A click this close to the challenge's end fetches a new one, before the user has been prompted.
const PROMPT_MARGIN_SECONDS = 60;

// The answer goes in a form of the script's own, which takes all but the password from the page's.
// A browser runs one request at a time, so a click ends the one for autofill, and a cancel renews it.
const CEREMONY =
  script(`const box=document.querySelector('[data-passkey]'),Key=window.PublicKeyCredential;
const {call,options,action,autofill,freshMs,says}=JSON.parse(box.dataset.passkey),shownAt=Date.now();
const status=box.querySelector('[role=status]'),source=document.forms[0];
const bytes=(text)=>Uint8Array.from(atob(text.replace(/-/g,'+').replace(/_/g,'/')),(c)=>c.charCodeAt(0));
const text=(data)=>data&&btoa(String.fromCharCode(...new Uint8Array(data))).replace(/[+]/g,'-').replace(/[/]/g,'_').replace(/=/g,'');
const withId=(it)=>it&&{...it,id:bytes(it.id)};
const parse=()=>Key[call==='get'?'parseRequestOptionsFromJSON':'parseCreationOptionsFromJSON']?.(options)??{...options,
challenge:bytes(options.challenge),user:withId(options.user),
allowCredentials:options.allowCredentials?.map(withId),excludeCredentials:options.excludeCredentials?.map(withId)};
const toJson=({id,type,response})=>JSON.stringify({id,type,response:{transports:response.getTransports?.(),
...Object.fromEntries(['clientDataJSON','attestationObject','authenticatorData','signature','userHandle'].map((name)=>[name,text(response[name])]))}});
let busy=false,waiting,stop;
const send=(credential)=>{busy=true;
const form=Object.assign(document.createElement('form'),{method:'post',action,hidden:true});
for(const[name,value]of[...new FormData(source),['${CREDENTIAL}',credential?toJson(credential):'']])
if(name!=='password')form.append(Object.assign(document.createElement('input'),{type:'hidden',name,value}));
document.body.append(form);form.submit()};
const offer=async()=>{if(!autofill||!await Key?.isConditionalMediationAvailable?.()||busy)return;
stop=new AbortController();
waiting=navigator.credentials.get({publicKey:parse(),mediation:'conditional',signal:stop.signal}).then((it)=>it&&send(it),()=>{})};
const ask=async(event)=>{event.preventDefault();if(busy)return;busy=true;
if(Date.now()-shownAt>freshMs)return send();
box.querySelector('[role=alert]')?.remove();status.replaceChildren();stop?.abort();await waiting;
try{send(await navigator.credentials[call]({publicKey:parse()}))}catch({name}){busy=false;
status.append(Object.assign(document.createElement('p'),{className:'note',textContent:says[name]??says.other}));offer()}};
if(box.contains(source))source.onsubmit=ask;else box.querySelector('button').onclick=ask;
addEventListener('pageshow',({persisted})=>{if(persisted)busy=false});
offer()`);

interface Control {
  prompt: Prompt;
  path: string;
  formError: FormError | undefined;
}

/** An error that the passkey's control shows, and that marks no other field. */
export function passkeyError(text: string): FormError {
  return { field: CREDENTIAL, text };
}

/** By the name of the DOMException. */
function messagesOf({ passkeys }: Words, { call }: Prompt): Record<string, string> {
  const cancelled = passkeys.cancelled[call];
  return {
    NotAllowedError: cancelled,
    AbortError: cancelled,
    ...(call === 'create' && { InvalidStateError: passkeys.problems.duplicate }),
    other: passkeys.browserFailed,
  };
}

function box(visit: Visit, control: Control, content: Content, autofill = false): Markup {
  const { prompt, path, formError } = control;
  const settings = {
    ...prompt,
    action: visit.base + path,
    autofill,
    freshMs: (CHALLENGE_SECONDS - PROMPT_MARGIN_SECONDS) * 1000,
    says: messagesOf(visit.words, prompt),
  };
  const error =
    formError?.field === CREDENTIAL &&
    markup`<p class="note bad" role="alert">${formError.text}</p>`;
  return markup`<div data-passkey="${JSON.stringify(settings)}"${NEEDS_WEBAUTHN}>${content}
${error}<div role="status"></div></div>${CEREMONY}`;
}

/** Goes under the form of the first page. It offers no autofill of a passkey that has just failed. */
export function passkeyButton(visit: Visit, control: Control): Markup {
  const { words } = visit;
  const button = markup`<div class="actions"><button type="button">${words.passkeys.signIn}</button></div>`;
  return box(visit, control, [divider(words), button], control.formError?.field !== CREDENTIAL);
}

/** For a page that is about a passkey alone. It must be the page's first form. */
export function passkeyForm(
  visit: Visit,
  control: Control & { fields: Fields; inputs?: Content },
): Markup {
  const { passkeys } = visit.words;
  const { prompt, path, fields, inputs } = control;
  const content = form(visit.base + path, fields, [
    inputs,
    primaryButton(passkeys.button[prompt.call]),
  ]);
  return markup`<p class="note warning" data-without-webauthn>${passkeys.unsupported}</p>
${box(visit, control, content)}`;
}
