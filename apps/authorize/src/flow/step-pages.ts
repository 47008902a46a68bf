import type { Step, User } from '@grantlog/accounts';
import type { Client } from '@grantlog/tenancy';
import { pageUrl, type Visit } from '../browser/visit.ts';
import type { Flow } from './flow.ts';

/** The steps between the first page and consent. */
export type MiddleStep = Extract<Step, { methods: unknown }>;
export type StepMethod = MiddleStep['methods'][number];

/** A step that is due, as its page and the handler of its form get it. */
export interface DueStep {
  flow: Flow;
  /** The value of the form's `flow` field. */
  encryptedFlow: string;
  user: User;
  client: Client | undefined;
  kind: MiddleStep['kind'];
  /** Every method by which this user can take the step. */
  methods: readonly StepMethod[];
}

/** Shows whichever step is due. It takes `flow` and an optional `method`, by GET or by POST. */
export const STEP_PATH = '/sign-in/step';

/** The URL of the step that is due, unless the flow is too long for one. */
export function stepUrl(
  visit: Visit,
  encryptedFlow: string,
  method?: StepMethod,
): string | undefined {
  const chosen: [string, string][] = method ? [['method', method]] : [];
  return pageUrl(visit, STEP_PATH, [['flow', encryptedFlow], ...chosen]);
}
