/** What one check has found, for `grantlog doctor` and for the operator's `health` query. */
export interface Verdict {
  level: 'ok' | 'warning' | 'problem';
  text: string;
}

export const ok = (text: string): Verdict => ({ level: 'ok', text });
export const warning = (text: string): Verdict => ({ level: 'warning', text });
export const problem = (text: string): Verdict => ({ level: 'problem', text });

export const counted = (count: number): string => count.toLocaleString('en-US');
