import { describe, expect, test } from '@jest/globals';
import { check } from './checker.ts';
import { ONE_TIME_KINDS } from './history.ts';
import { exposed } from './secrets.ts';

const about = { tenant: 'acme', client: 'shop', user: 'ann', grant: 'code', replica: 'one' };

/** An operation that runs for one second from `at`, unless it is given an `until`. */
const op = (at, kind, outcome, { until = at + 1, ...more } = {}) => ({
  ...about,
  ...{ kind, outcome, startMs: at * 1000, endMs: until * 1000 },
  ...more,
});
const look = (at, outcome, more) => op(at, 'introspect', outcome, { subject: 'at', ...more });
const revoke = (at, outcome, more) => op(at, 'revokeToken', outcome, { subject: 'at', ...more });
const redeem = (at, outcome, more) => op(at, 'redeem', outcome, { subject: 'code', ...more });
const refresh = (at, outcome, successor, more) =>
  op(at, 'refresh', outcome, {
    ...{ subject: 'rt', graceMs: 60_000, given: { refreshToken: successor } },
    ...more,
  });

const event = (name, data, more) =>
  JSON.stringify({ id: name, type: `grantlog.${name}.v1`, tenantid: 'acme', data, ...more });
const authorized = event('grant.authorized', { grant: { id: 'g' }, code: { hash: 'code' } });
const WHOLE_LOG = [
  authorized,
  event('grant.revoked', { grantId: 'g' }),
  ...['rt2', 'rt3'].map((hash) => event('token.refreshed', { refreshToken: { hash } })),
];

const broken = (history, log = WHOLE_LOG) => check(history, log).map(({ rule }) => rule);

describe('the checker accepts', () => {
  test.each(
    Object.entries({
      'a token that is active until it is revoked': [
        look(0, 'yes'),
        revoke(2, 'yes'),
        look(4, 'no'),
      ],
      'either answer while a revocation is under way': [
        revoke(0, 'yes', { until: 9 }),
        look(1, 'yes'),
        look(3, 'no'),
      ],
      'a revocation that got a 503 and landed late': [
        revoke(0, 'unavailable'),
        look(2, 'yes'),
        look(50, 'no'),
      ],
      'one success among concurrent uses': [redeem(0, 'no'), redeem(0, 'yes'), look(2, 'no')],
      'a retry after a 503': [redeem(0, 'unavailable'), redeem(2, 'yes'), look(4, 'yes')],
      'a refused retry after no answer': [redeem(0, 'silent'), redeem(2, 'no')],
      'an unanswered use that arrives after its retry': [
        redeem(0, 'silent'),
        redeem(2, 'yes'),
        look(9, 'no'),
      ],
      'the same successor inside the grace window': [
        refresh(0, 'yes', 'rt2'),
        refresh(5, 'yes', 'rt2'),
      ],
      'a refusal past the grace window': [refresh(0, 'yes', 'rt2'), refresh(70, 'no')],
    }),
  )('%s', (_name, history) => expect(broken(history)).toEqual([]));
});

describe('the checker reports', () => {
  test.each([
    ['a revoked token that is active', 'revived', [revoke(0, 'yes'), look(2, 'yes')]],
    ['a token of a disabled user', 'revived', [op(0, 'disableUser', 'yes'), look(2, 'yes')]],
    [
      'a disabled client that is served',
      'revived',
      [op(0, 'disableClient', 'yes'), op(2, 'issue', 'yes')],
    ],
    ['a token that comes back', 'revived', [revoke(0, 'silent'), look(2, 'no'), look(4, 'yes')]],
    ['a token that outlives reuse', 'revived', [redeem(0, 'yes'), redeem(2, 'no'), look(4, 'yes')]],
    ['a live token called inactive', 'refused', [look(0, 'no'), revoke(2, 'yes')]],
    ['a retry refused after a 503', 'refused', [redeem(0, 'unavailable'), redeem(2, 'no')]],
    ['a retry refused inside its window', 'refused', [refresh(0, 'yes', 'rt2'), refresh(5, 'no')]],
    ['a code that works twice', 'twice', [redeem(0, 'yes'), redeem(0, 'yes')]],
    ['two successors', 'twice', [refresh(0, 'yes', 'rt2'), refresh(0, 'yes', 'rt3')]],
    ['a retry past its window', 'twice', [refresh(0, 'yes', 'rt2'), refresh(90, 'yes', 'rt2')]],
    [
      'a retry after the successor was used',
      'twice',
      [
        refresh(0, 'yes', 'rt2'),
        refresh(2, 'yes', 'rt3', { subject: 'rt2' }),
        refresh(4, 'yes', 'rt2'),
      ],
    ],
    ['a 500', 'unfit', [look(0, 'unfit')]],
    ["another tenant's token that works", 'crossed', [look(0, 'yes', { foreign: true })]],
    [
      'a token that another tenant could revoke',
      'refused',
      [revoke(0, 'silent', { foreign: true }), look(2, 'no')],
    ],
  ])('%s', (_name, rule, history) => expect(broken(history)).toEqual([rule]));

  test('a token that is missing from the log, void, or logged under another tenant', () => {
    const history = [op(0, 'issue', 'yes', { given: { accessToken: 'at' } })];
    const issued = (more) => event('token.issued', { accessToken: { hash: 'at' } }, more);
    const voided = event('spend.voided', { eventId: 'token.issued' });
    expect(broken(history, ['{', issued(), issued()])).toEqual([]);
    for (const log of [[], [voided, issued()], [issued({ tenantid: 'other' })]]) {
      expect(broken(history, log)).toEqual(['unlogged']);
    }
  });

  test('a confirmed revocation that is missing from the log', () => {
    expect(broken([revoke(0, 'yes')], [authorized])).toEqual(['unlogged']);
    expect(broken([revoke(0, 'yes')], [event('token.revoked', { hash: 'at' })])).toEqual([]);
  });

  test('the store that holds a secret', () => {
    const [header, signature] = ['h', 's'].map((letter) => letter.repeat(40));
    const copies = { Kafka: [`{"a":"${header}"}`], Redis: ['', `token=${signature}&`] };
    expect(exposed([`${header}.${signature}`], copies)).toEqual([
      { rule: 'exposed', message: 'There is a usable secret in Redis' },
    ]);
  });
});

describe.each(ONE_TIME_KINDS)('%s', (kind) => {
  const use = (at, outcome, subject = 'one') => op(at, kind, outcome, { subject });

  test('may work once for each credential, or never', () => {
    const race = [use(0, 'no'), use(0, 'yes'), use(0, 'silent'), use(0, 'unavailable')];
    expect(broken([...race, use(9, 'no'), use(9, 'yes', 'two'), use(9, 'no', 'three')])).toEqual(
      [],
    );
  });

  test('is reported when it works twice in a race, or again later', () => {
    expect(broken([use(0, 'yes'), use(0, 'yes')])).toEqual(['twice']);
    expect(broken([use(0, 'yes'), use(2, 'no'), use(900, 'yes')])).toEqual(['twice']);
  });
});

test('a message is reported if it was confirmed and never came', () => {
  const ask = (outcome, subject) => op(0, 'askForMail', outcome, { subject });
  const history = [ask('yes', 'came'), ask('yes', 'lost'), ask('unavailable', 'unconfirmed')];
  expect(check(history, [], [], new Set(['came']))).toMatchObject([
    { rule: 'lost', operation: { subject: 'lost' } },
  ]);
});

describe('the search for secrets', () => {
  const token = `glml_${'t'.repeat(43)}`;
  const recoveryCode = 'abcd-efgh-jkmn-pqrs-tvwx-yz23';
  const email = `${'e'.repeat(24)}@example.com`;
  const found = (text) => exposed([token, recoveryCode, '20481632', '271828'], { log: [text] });

  test.each([
    ['a link', `GET /reset/confirm?token=${token} HTTP/1.1`],
    ['a link within a query', `next=%2Freset%3Ftoken%3D${token}`],
    ['bytes in a row', String.raw`(7,"\\x${Buffer.from(token).toString('hex')}")`],
    ['a recovery code', `["${recoveryCode}"]`],
    ['a mailed code', '(7,20481632,t)'],
    ['a TOTP code in JSON', '{"code":"271828"}'],
    ['a TOTP code in a form', 'flow=a&code=271828'],
  ])('finds %s', (_name, text) => expect(found(text)).toHaveLength(1));

  test('takes no time, offset or id for a code', () => {
    expect(found('12:00:00.271828 {"offset":271828} 1204816320 20481632-9f3c')).toEqual([]);
  });

  test('refuses a secret that it could not find', () => {
    expect(() => exposed(['short'], {})).toThrow('could never be found');
  });

  test('allows an e-mail address in Postgres alone', () => {
    const copies = { Postgres: [email], Kafka: [`{"to":"${email}"}`], Redis: ['example.com'] };
    expect(exposed([], copies, [email])).toEqual([
      { rule: 'exposed', message: 'There is an e-mail address in Kafka' },
    ]);
  });
});

describe('a trim of the log', () => {
  const issue = (at) => op(at, 'issue', 'yes', { given: { accessToken: 'at' } });
  const log = [
    event('token.issued', { accessToken: { hash: 'at' } }),
    event('token.revoked', { hash: 'at' }),
  ];
  const withTrimAt5 = (history, said = [event('tenant.revoked', {})]) =>
    check(history, [...log, ...said], [5000]).map(({ rule }) => rule);

  test('excuses the refusal of an earlier token, if the log says that it was revoked', () => {
    expect(withTrimAt5([issue(0), look(6, 'no')])).toEqual([]);
    expect(withTrimAt5([issue(0), look(6, 'no')], [])).toEqual(['refused']);
  });

  test('excuses no refusal before it, and none of a later token', () => {
    expect(withTrimAt5([issue(0), look(2, 'no')])).toEqual(['refused']);
    expect(withTrimAt5([issue(6), look(8, 'no')])).toEqual(['refused']);
  });

  test('excuses no revoked token that is active again', () => {
    expect(withTrimAt5([issue(0), revoke(2, 'yes'), look(6, 'yes')])).toEqual(['revived']);
  });
});
