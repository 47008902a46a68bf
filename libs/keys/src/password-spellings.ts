// Normalizing sorts a run of marks in quadratic time, and no language has 31 (UAX #15 §13).
const ENDLESS_MARKS = /\p{M}{31}/u;

/** The form in which a password is measured and hashed: NFC, as in RFC 8265 §4.2.2. */
export function usualSpelling(password: string): string {
  return ENDLESS_MARKS.test(password) ? password : password.normalize('NFC');
}

/** The forms in which an earlier release or another server may have hashed it. ASCII has one. */
export function spellingsOf(password: string): string[] {
  if (ENDLESS_MARKS.test(password)) return [password];
  return [...new Set([usualSpelling(password), password, password.normalize('NFD')])];
}
