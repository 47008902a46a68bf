// A client's name, id and URIs may come from a stranger who registered it, and the code that holds
// them is pasted into a shell or a file. Each function writes any text as one inert value.
import { shellQuoted } from '../../../forms/request-text.ts';

const unicodeEscape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export function sh(text: string): string {
  return /^[\w@:/.,+-][\w@:/.,+=-]*$/.test(text) ? text : shellQuoted(text);
}

/** Safe inside a script element too. */
export function js(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&').replace(/[^ -~]|</g, unicodeEscape)}'`;
}

export function html(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function java(text: string): string {
  return JSON.stringify(text);
}

/** A value in application.yaml, where Spring would expand `${…}` even between quotes. */
export function springYaml(text: string): string {
  const isPlain = /^[a-z][\w:/.,-]*[\w/]$/i.test(text);
  const isKeyword = /^(true|false|null|yes|no|on|off)$/i.test(text);
  return isPlain && !isKeyword ? text : JSON.stringify(text.replaceAll('${', '\\${'));
}

export function apache(text: string): string {
  if (/^[\w:/.-]+$/.test(text)) return text;
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\r\n]/g, ' ')}"`;
}
