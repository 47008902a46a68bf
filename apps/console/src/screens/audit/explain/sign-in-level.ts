const LEVELS = new Map([
  ['basic', 'One factor'],
  ['mfa', 'Two factors'],
  ['phr', 'Resistant to phishing'],
]);

export function levelName(acr: string): string {
  return LEVELS.get(acr) ?? acr;
}

export function signInLevel(acr: string, amr: readonly string[]): string {
  return `${levelName(acr)} (acr ${acr}; amr ${amr.join(', ')})`;
}
