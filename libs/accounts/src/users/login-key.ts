/** An e-mail address or username as sign-in compares it. */
export function loginKey(login: string): string {
  const typed = login.trim();
  // Normalizing takes quadratic time over a run of marks, and no spelling of a login is this long.
  return (typed.length > 1024 ? typed : typed.normalize('NFKC')).toLowerCase();
}
