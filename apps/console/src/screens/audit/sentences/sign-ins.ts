import { counted } from '../../../display/durations.ts';
import { inWords, listed, say, type Phrase, type Sentences, type Subject } from './phrase.ts';

const METHODS = {
  password: 'a password',
  email: 'a mailed link or code',
  passkey: 'a passkey',
  totp: 'an authenticator app',
  recovery_code: 'a recovery code',
};

const CODES = { ...METHODS, totp: 'a code from an authenticator app' };

const FAILURES = {
  unknown_user: 'no account has the name that was typed',
  wrong_password: 'the password was wrong',
  disabled: 'the account is disabled',
  throttled: 'there were too many attempts',
  second_factor_required: 'a second factor is required',
  email_unverified: 'the e-mail address is not verified',
  wrong_code: 'it was wrong',
  used_code: 'it had been used before',
  unknown_passkey: 'nobody has that passkey',
};

const ENDINGS = {
  logout: 'they signed out',
  account_page: 'they ended it on their account page',
  other_user: 'another user signed in with that browser',
  tenant_request: 'the tenant revoked it',
};

const PURPOSES = {
  signUp: 'to sign up',
  invitation: 'to accept an invitation',
  verifyEmail: 'to verify an e-mail address',
  resetPassword: 'to reset a password',
  confirmNewEmail: 'to confirm a new e-mail address',
};

const OUTCOMES = {
  mailed: 'was mailed',
  copied: 'was copied by an admin',
  withheld: 'was asked for and withheld',
};

/** A session with no proofs began with a password. */
function methodsOf({ number, text }: Subject): Phrase {
  const methods = Array.from(
    { length: number('session.proofs.length') ?? 0 },
    (_, index) => inWords(text(`session.proofs.${index}.method`), METHODS) ?? [],
  ).flat();
  return listed(methods.length > 0 ? methods : [METHODS.password]);
}

const toClient = ({ client }: Subject): Phrase => (client ? say` to ${client}` : []);
const failure = ({ text }: Subject): string | undefined => inWords(text('reason'), FAILURES);
const factor = ({ text }: Subject): string | undefined => inWords(text('kind'), METHODS);
const purpose = ({ text }: Subject): string | undefined => inWords(text('purpose'), PURPOSES);

export const SIGN_IN_SENTENCES: Sentences = {
  'session.started': (e) => say`${e.user} signed in with ${methodsOf(e)}`,
  'session.ended': (e) => say`A session of ${e.user} ended: ${inWords(e.text('reason'), ENDINGS)}`,
  'signin.failed': (e) =>
    say`${e.user ?? 'Someone'} failed to sign in${toClient(e)}: ${failure(e)}`,
  'throttle.lifted': (e) => say`The failed sign-ins of ${e.user} were forgotten`,

  'factor.added': (e) => say`${e.user} added ${factor(e)}`,
  'factor.removed': (e) => say`${e.user} had ${factor(e)} removed or replaced`,
  'factor.renamed': (e) => say`A passkey of ${e.user} was renamed`,
  'factor.reset': (e) => say`All second factors of ${e.user} were removed`,
  'factor.failed': (e) =>
    say`${e.user ?? 'Someone'} gave ${inWords(e.text('kind'), CODES)} that was refused: ${failure(e)}`,
  'recoverycodes.created': (e) => say`${e.user} got new recovery codes`,
  'recoverycodes.used': (e) =>
    say`${e.user} used a recovery code, and has ${counted(e.number('remaining') ?? 0, 'code')} left`,

  'link.requested': (e) =>
    say`A link ${e.user ? say`for ${e.user} ` : ''}${purpose(e)} ${inWords(e.text('outcome'), OUTCOMES)}`,
  'link.used': (e) => say`${e.user} used a ${e.has('typed') ? 'code' : 'link'} ${purpose(e)}`,
  'invitation.created': (e) => say`${e.one('invitation', 'invitationId')} was invited`,
  'invitation.revoked': (e) =>
    say`The invitation for ${e.one('invitation', 'invitationId')} was revoked`,
  'invitation.accepted': (e) => say`${e.user} accepted an invitation`,
};
