import type { User } from '@grantlog/accounts';
import { EarlyAnswer, type Visit } from '../browser/visit.ts';
import { factorStepPage, rememberBox } from '../factors/step-frame.ts';
import { restartUrl, type Flow } from '../flow/flow.ts';
import type { DueStep } from '../flow/step-pages.ts';
import type { View } from '../views/layout.ts';
import type { Content } from '../views/markup.ts';
import { problemPage } from '../views/notices.ts';
import type { Fields, FormError } from '../views/parts.ts';
import type { Ceremony } from './challenge.ts';
import { passkeyButton, passkeyForm } from './control.ts';
import { passkeysOf, promptToCreate, promptToUse } from './options.ts';
import { relyingPartyOf, type RelyingParty } from './relying-party.ts';

export const FIRST_FACTOR_PATH = '/sign-in/passkey';
export const SECOND_FACTOR_PATH = '/sign-in/passkey/second-factor';
export const ENROL_PATH = '/sign-in/passkey/new';

export const firstCeremony = ({ id }: Flow): Ceremony => ({ purpose: 'first factor', within: id });

export function stepCeremony({ kind, flow, user }: DueStep): Ceremony & { user: User } {
  return { purpose: kind === 'enrol' ? 'enrol' : 'second factor', within: flow.id, user };
}

/** For a step, which is due only where passkeys work. */
export function requireRelyingParty(visit: Visit, flow: Flow): RelyingParty {
  const party = relyingPartyOf(visit);
  if (party) return party;
  const restart = restartUrl(visit, flow);
  throw new EarlyAnswer(problemPage(visit.words, 'notAllowed', { restart }));
}

/** The first page's button and autofill, where passkeys work. */
export function passkeyOffer(visit: Visit, flow: Flow, formError: FormError | undefined): Content {
  const party = relyingPartyOf(visit);
  if (!party) return undefined;
  const prompt = promptToUse(visit, party, firstCeremony(flow));
  return passkeyButton(visit, { prompt, path: FIRST_FACTOR_PATH, formError });
}

export async function passkeyPage(
  visit: Visit,
  due: DueStep,
  formError?: FormError,
): Promise<View> {
  const party = requireRelyingParty(visit, due.flow);
  const prompt = promptToUse(visit, party, stepCeremony(due), await passkeysOf(visit, due.user));
  const fields: Fields = [['flow', due.encryptedFlow]];
  const control = { prompt, path: SECOND_FACTOR_PATH, fields, formError };
  const content = passkeyForm(visit, { ...control, inputs: rememberBox(visit) });
  const step = { method: 'passkey' as const, ...visit.words.passkeys.ask, formError };
  return factorStepPage(visit, due, step, content);
}

export async function enrolPasskeyPage(
  visit: Visit,
  due: DueStep,
  formError?: FormError,
): Promise<View> {
  const party = requireRelyingParty(visit, due.flow);
  const prompt = await promptToCreate(visit, party, stepCeremony(due));
  const fields: Fields = [['flow', due.encryptedFlow]];
  const content = passkeyForm(visit, { prompt, path: ENROL_PATH, fields, formError });
  const step = { method: 'passkey' as const, ...visit.words.passkeys.enrol, formError };
  return factorStepPage(visit, due, step, content);
}
