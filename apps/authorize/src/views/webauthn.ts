import { markup, script } from './markup.ts';

const REVEAL = script(`if(window.PublicKeyCredential){
for(const it of document.querySelectorAll('[data-with-webauthn]'))it.hidden=false;
for(const it of document.querySelectorAll('[data-without-webauthn]'))it.hidden=true}`);

/** The attributes of an element that only a browser with scripts and passkeys shows. */
export const NEEDS_WEBAUTHN = markup` data-with-webauthn hidden${REVEAL}`;
