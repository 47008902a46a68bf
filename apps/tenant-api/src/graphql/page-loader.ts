import type { Directory, PageRequest } from '@grantlog/directory';
import DataLoader from 'dataloader';
import { paginate, type Connection, type PageArgs } from './connection.ts';
import { perRequest, tenantOf, type Context } from './context.ts';

interface OwnedList<Node> {
  name: string;
  /** The same page of the list of each owner. */
  load(
    directory: Directory,
    tenantId: string,
    ownerIds: string[],
    page: PageRequest,
  ): Promise<Node[]>;
  owner(node: Node): string;
  position(node: Node): string;
}

/** Resolves a paged field of an object. The rows of an outer list share one query for it. */
export function pageLoaderOf<Node>(
  list: OwnedList<Node>,
): (owner: { id: string }, args: PageArgs, context: Context) => Promise<Connection<Node>> {
  const loadersOf = perRequest(() => new Map<string, DataLoader<string, Node[]>>());

  function loaderFor(context: Context, page: PageRequest): DataLoader<string, Node[]> {
    async function load(ids: readonly string[]): Promise<Node[][]> {
      const { directory } = context.platform;
      const nodes = await list.load(directory, tenantOf(context).id, [...new Set(ids)], page);
      const byOwner = Map.groupBy(nodes, list.owner);
      return ids.map((id) => byOwner.get(id) ?? []);
    }
    const key = `${page.limit} ${page.after ?? ''}`;
    const loader = loadersOf(context).get(key) ?? new DataLoader(load, { cache: false });
    loadersOf(context).set(key, loader);
    return loader;
  }

  return ({ id }, args, context) =>
    paginate(context, args, {
      name: `${list.name}/${id}`,
      load: (page) => loaderFor(context, page).load(id),
      position: list.position,
    });
}
