import type { Answer, Visit } from '../browser/visit.ts';
import { codePage } from '../factors/code-page.ts';
import { enrolTotpPage } from '../factors/totp-setup.ts';
import { verifyStepPage } from '../links/verify-step-page.ts';
import { enrolPasskeyPage, passkeyPage } from '../passkeys/pages.ts';
import type { DueStep, MiddleStep } from './step-pages.ts';

type StepPage = (visit: Visit, due: DueStep) => Answer | Promise<Answer>;

type Methods = { [Step in MiddleStep as Step['kind']]: Step['methods'][number] };

const STEP_PAGES: { [Kind in keyof Methods]: Record<Methods[Kind], StepPage> } = {
  second_factor: {
    totp: (visit, due) => codePage(visit, due, 'totp'),
    passkey: passkeyPage,
    recovery_code: (visit, due) => codePage(visit, due, 'recovery_code'),
  },
  enrol: { totp: enrolTotpPage, passkey: enrolPasskeyPage },
  verify_email: { email: verifyStepPage },
};

export function pageOf<Kind extends keyof Methods>(kind: Kind, method: Methods[Kind]): StepPage {
  return STEP_PAGES[kind][method];
}
