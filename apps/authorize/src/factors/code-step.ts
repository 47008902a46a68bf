import { parseFactorCode, type FactorCode } from '@grantlog/accounts';
import { rememberIfAsked } from '../browser/remembered.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import type { DueStep } from '../flow/step-pages.ts';
import { withProof } from '../flow/new-proof.ts';
import { requireStep } from '../flow/proceed.ts';
import { throttledFormError, type FormError } from '../views/parts.ts';
import { authorOf } from './author.ts';
import { codePage } from './code-page.ts';

/** Uses the code up, or says why not. */
async function spend(visit: Visit, due: DueStep, code: FactorCode): Promise<FormError | undefined> {
  const { issuer, words } = visit;
  const { user, client } = due;
  const { factors } = issuer.platform.directory;
  const verdict = due.methods.includes(code.kind)
    ? await factors.useCode(issuer.tenant.id, user.id, code, authorOf(visit, user))
    : { outcome: 'wrong_code' as const };
  if (verdict.outcome === 'accepted') return undefined;

  const data = { userId: user.id, clientId: client?.id, kind: code.kind, reason: verdict.outcome };
  issuer.report({ type: 'grantlog.factor.failed.v1', data }, { type: 'anonymous' });
  if (verdict.outcome === 'throttled') return throttledFormError(words, verdict.waitSeconds);
  const { usedCode, wrongCode } = words.factors;
  return { field: 'code', text: verdict.outcome === 'used_code' ? usedCode : wrongCode[code.kind] };
}

export async function enterFactorCode(visit: Visit): Promise<Answer> {
  const { issuer, parameters } = visit;
  const shown = parameters.get('method') === 'recovery_code' ? 'recovery_code' : 'totp';
  const due = await requireStep(visit, 'second_factor', shown);
  const code = parseFactorCode(parameters.get('code') ?? '');
  if (!code) {
    const text = visit.words.factors.wrongCode[shown];
    return codePage(visit, due, shown, { field: 'code', text });
  }
  const held = await issuer.platform.directory.factors.summary(issuer.tenant.id, due.user.id);
  const formError = await spend(visit, due, code);
  if (formError) return codePage(visit, due, shown, formError);
  rememberIfAsked(visit, due.user, held);
  return withProof(visit, due.flow, due.user, { method: code.kind });
}
