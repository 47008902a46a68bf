import { recoveryCodeIn } from './recovery-codes.ts';

export interface FactorCode {
  kind: 'totp' | 'recovery_code';
  value: string;
}

const MAX_TYPED = 100;

/** Forgives spaces, dashes, case and full-width characters. Undefined for what can be no code. */
export function parseFactorCode(typed: string): FactorCode | undefined {
  if (typed.length > MAX_TYPED) return undefined;
  const text = typed.normalize('NFKC').replace(/[\s\p{Pd}\p{Cf}]/gu, '');
  if (/^\d{6}$/.test(text)) return { kind: 'totp', value: text };
  const value = recoveryCodeIn(text);
  return value === undefined ? undefined : { kind: 'recovery_code', value };
}
