import { rememberIfAsked } from '../browser/remembered.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { afterEnrolling } from '../factors/enrolment.ts';
import { fromTheStart } from '../flow/flow.ts';
import { askToSignIn, typedUsername } from '../flow/identify.ts';
import { withProof } from '../flow/new-proof.ts';
import { openFlow, requireStep } from '../flow/proceed.ts';
import { checkPasskey } from './assertion.ts';
import { enrolPasskeyPage, firstCeremony, passkeyPage } from './pages.ts';
import { requireRelyingParty, stepCeremony } from './pages.ts';
import { registerPasskey } from './registration.ts';
import { relyingPartyOf } from './relying-party.ts';

export async function signInWithPasskey(visit: Visit): Promise<Answer> {
  const { flow, request } = await openFlow(visit);
  const party = relyingPartyOf(visit);
  const attempt = { ceremony: firstCeremony(flow), clientId: request?.client.id };
  const checked = party
    ? await checkPasskey(visit, { party, ...attempt })
    : { text: visit.words.passkeys.turnedOff };
  if ('proof' in checked) return withProof(visit, fromTheStart(flow), checked.user, checked.proof);
  return askToSignIn(visit, flow, request, { username: typedUsername(visit), formError: checked });
}

export async function provePasskey(visit: Visit): Promise<Answer> {
  const { tenant, platform } = visit.issuer;
  const due = await requireStep(visit, 'second_factor', 'passkey');
  const held = await platform.directory.factors.summary(tenant.id, due.user.id);
  const checked = await checkPasskey(visit, {
    party: requireRelyingParty(visit, due.flow),
    ceremony: stepCeremony(due),
    clientId: due.client?.id,
  });
  if ('text' in checked) return passkeyPage(visit, due, checked);
  rememberIfAsked(visit, due.user, held);
  return withProof(visit, due.flow, due.user, checked.proof);
}

export async function enrolPasskey(visit: Visit): Promise<Answer> {
  const due = await requireStep(visit, 'enrol', 'passkey');
  const party = requireRelyingParty(visit, due.flow);
  const added = await registerPasskey(visit, party, stepCeremony(due));
  if ('text' in added) return enrolPasskeyPage(visit, due, added);
  return afterEnrolling(visit, due, added, added.proof);
}
