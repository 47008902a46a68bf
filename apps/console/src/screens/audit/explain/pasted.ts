/** Longer than any token that the server issues. */
export const MAX_PASTED = 65_536;

// Quotes and punctuation from a log line, JSON or a shell command. No token has any of them.
const WRAPPING = /["'`“”‘’,;\\]/g;

/** The token in what was copied from a header, a response or a terminal that wrapped it. */
export function tokenIn(pasted: string): string {
  return pasted
    .replace(WRAPPING, '')
    .trim()
    .replace(/^(authorization:\s*)?(bearer|dpop)\s/i, '')
    .replace(/\s/g, '');
}

/** Whether it has the form of a grant's id, which no secret has. */
export function isId(text: string): boolean {
  return /^[\w-]{16}$/.test(text);
}

export type Claims = Record<string, unknown>;

function objectIn(part: string): Claims | undefined {
  try {
    const binary = atob(part.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const value: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return typeof value === 'object' && value !== null ? { ...value } : undefined;
  } catch {
    return undefined;
  }
}

/** The readable parts of a JWT (RFC 7515 §7.1). Nothing is verified. */
export function decodeJwt(token: string): { header: Claims; claims: Claims } | undefined {
  const parts = token.split('.');
  const [header, claims] = parts.slice(0, 2).map(objectIn);
  return parts.length === 3 && header && claims ? { header, claims } : undefined;
}
