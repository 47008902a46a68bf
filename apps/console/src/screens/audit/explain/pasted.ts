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
