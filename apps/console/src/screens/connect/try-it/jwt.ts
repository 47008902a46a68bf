import { objectIn, type Json } from './endpoints.ts';

export function base64url(bytes: Uint8Array): string {
  const base64 = btoa(String.fromCharCode(...bytes));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function partOf(encoded: string): Json | undefined {
  const binary = atob(encoded.replaceAll('-', '+').replaceAll('_', '/'));
  return objectIn(new TextDecoder().decode(Uint8Array.from(binary, (byte) => byte.charCodeAt(0))));
}

/** For display: the signature is not checked. An opaque token gives undefined. */
export function decoded(token: string): Json | undefined {
  const [, header, claims] = /^([\w-]+)\.([\w-]+)\.[\w-]+$/.exec(token) ?? [];
  return header && claims ? { header: partOf(header), claims: partOf(claims) } : undefined;
}
