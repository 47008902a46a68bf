import type { Directory } from '@grantlog/directory';
import { readDomainMark, type StateStore } from '@grantlog/token-state';

// For what changes no mark: a restore, or a deletion by a replica of the previous release.
const MAX_AGE_MS = 600_000;

type Slugs = ReadonlyMap<string, string>;

/** A replica's copy of all verified domains, so that a made-up host costs no query. */
export interface DomainTable {
  /** The slug of the domain's tenant, as of now. Rejects when a store cannot say. */
  slugOf(domain: string): Promise<string | undefined>;
  /** The same by the last copy that was loaded, for use during an outage. */
  lastSlugOf(domain: string): string | undefined;
}

export function createDomainTable(
  state: StateStore,
  domains: Pick<Directory['domains'], 'slugs'>,
): DomainTable {
  let copy: { mark: string; startedMs: number; slugs: Promise<Slugs> } | undefined;
  let last: Slugs | undefined;

  function slugsAt(mark: string): Promise<Slugs> {
    if (copy?.mark === mark && Date.now() - copy.startedMs < MAX_AGE_MS) return copy.slugs;
    const loading = { mark, startedMs: Date.now(), slugs: domains.slugs() };
    copy = loading;
    loading.slugs.then(
      (slugs) => {
        if (copy === loading) last = slugs;
      },
      () => {
        if (copy === loading) copy = undefined;
      },
    );
    return loading.slugs;
  }

  return {
    slugOf: async (domain) => (await slugsAt(await readDomainMark(state))).get(domain),
    lastSlugOf: (domain) => last?.get(domain),
  };
}
