import { expect, test } from '@jest/globals';
import { pageLoaderOf } from './page-loader.ts';

test('the rows of a list share one query for each page that is asked of them', async () => {
  const queries = [];
  const resolve = pageLoaderOf({
    name: 'members',
    async load(_, tenantId, ownerIds, { limit }) {
      queries.push([tenantId, ownerIds, limit]);
      return ownerIds.filter((id) => id !== 'empty').map((id) => ({ id }));
    },
    owner: ({ id }) => id,
    position: ({ id }) => id,
  });
  const context = { platform: {}, principal: { tenant: { id: 't' } } };
  const asked = [
    ['a', 5],
    ['b', 5],
    ['empty', 5],
    ['a', 5],
    ['b', 1],
  ];
  const pages = await Promise.all(asked.map(([id, first]) => resolve({ id }, { first }, context)));
  expect(pages.map(({ edges }) => edges.map(({ node }) => node.id).join())).toEqual([
    'a',
    'b',
    '',
    'a',
    'b',
  ]);
  expect(queries).toEqual([
    ['t', ['a', 'b', 'empty'], 6],
    ['t', ['b'], 2],
  ]);
});
