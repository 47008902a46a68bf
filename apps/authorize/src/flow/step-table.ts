import type { Answer, Visit } from '../browser/visit.ts';
import { codePage } from '../factors/code-page.ts';
import { enrolTotpPage } from '../factors/totp-setup.ts';
import { verifyStepPage } from '../links/verify-step-page.ts';
import type { DueStep, MiddleStep, StepMethod } from './step-pages.ts';

type StepPage = (visit: Visit, due: DueStep) => Answer | Promise<Answer>;

export const STEP_PAGES: Record<MiddleStep['kind'], Partial<Record<StepMethod, StepPage>>> = {
  second_factor: {
    totp: (visit, due) => codePage(visit, due, 'totp'),
    recovery_code: (visit, due) => codePage(visit, due, 'recovery_code'),
  },
  enrol: { totp: enrolTotpPage },
  verify_email: { email: verifyStepPage },
};
