import { expect, test } from '@jest/globals';
import { checkHealth } from './health-checks.ts';

const hangs = () => new Promise(() => {});
const refuses = () => Promise.reject(new Error('connection refused'));
const WORKING = {
  database: { pool: { query: async () => ({ rows: [] }) } },
  log: { check: async () => {}, ends: async () => ({}) },
  state: { checkpoints: { progress: async () => ({ ready: true, offsets: {} }) } },
};

test.each([
  ['nothing is wrong', {}, []],
  [
    'Postgres refuses',
    { database: { pool: { query: refuses } } },
    ['POSTGRES', 'OUTBOX', 'AUDIT_INDEX', 'MAIL', 'WEBHOOKS'],
  ],
  ['Redis hangs', { state: { checkpoints: { progress: hangs } } }, ['TOKEN_STATE', 'PROJECTION']],
  [
    'the log hangs',
    { log: { check: hangs, ends: hangs } },
    ['EVENT_LOG', 'PROJECTION', 'AUDIT_INDEX'],
  ],
  [
    'token state is being rebuilt',
    { state: { checkpoints: { progress: async () => ({ ready: false, offsets: {} }) } } },
    ['PROJECTION'],
  ],
])('every part gets an answer when %s', async (_, broken, problems) => {
  const findings = await checkHealth({ ...WORKING, ...broken }, 50);
  expect(findings).toHaveLength(8);
  expect(findings.filter(({ level }) => level !== 'ok').map(({ part }) => part)).toEqual(problems);
});
