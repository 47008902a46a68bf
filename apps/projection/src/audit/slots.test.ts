import { expect, test } from '@jest/globals';
import { shareSlots as share } from '../delivery/slots.ts';
import { ENDPOINT_SLOTS } from './dispatcher.ts';

const shareSlots = (due, underWay) => share(due, underWay, ENDPOINT_SLOTS);
const lanes = (tenants, each) =>
  Array.from({ length: tenants * each }, (_, index) => ({
    tenantId: `t${index % tenants}`,
    kind: 'webhook',
    recipientId: `w${index}`,
  }));
const started = (due) => shareSlots(due, []).flatMap((lane) => Array(lane.slots).fill(lane));

test('an endpoint has eight requests under way at most', () => {
  const due = lanes(1, 1);
  expect(started(due)).toHaveLength(8);
  expect(shareSlots(due, started(due))).toEqual([]);
});

test("a tenant's stuck endpoints leave room for its others", () => {
  const [healthy, ...stuck] = lanes(1, 20);
  expect(shareSlots([...stuck, healthy], started(stuck))).toEqual([{ ...healthy, slots: 1 }]);
});

test('no tenant takes more than its share, however many endpoints it has', () => {
  expect(started(lanes(1, 1000))).toHaveLength(64);
});

test("a hundred tenants' stuck endpoints leave room for another tenant", () => {
  const [healthy, ...stuck] = lanes(101, 1);
  expect(shareSlots([...stuck, healthy], started(stuck))).toEqual([{ ...healthy, slots: 1 }]);
});

test('a few tenants with many stuck endpoints leave room for another tenant', () => {
  const healthy = { tenantId: 'quiet', kind: 'logout', recipientId: 'app' };
  const stuck = lanes(10, 100);
  expect(shareSlots([...stuck, healthy], started(stuck))).toEqual([{ ...healthy, slots: 1 }]);
});
