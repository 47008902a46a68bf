import { navigate, useSearch } from 'wouter/use-browser-location';

/** Every list's cursor is in a parameter whose name starts with this. */
export const CURSOR = 'after';

/** Sets parameters of the URL's query. An empty one is removed, and a filter resets the paging. */
export function setUrlState(changes: Record<string, string>): void {
  const query = new URLSearchParams(location.search);
  const paging = Object.keys(changes).every((name) => name.startsWith(CURSOR));
  for (const name of [...query.keys()]) {
    if (!paging && name.startsWith(CURSOR)) query.delete(name);
  }
  for (const [name, value] of Object.entries(changes)) {
    if (value) query.set(name, value);
    else query.delete(name);
  }
  navigate(location.pathname + (query.size > 0 ? `?${query}` : ''), { replace: !paging });
}

/** State that lives in the URL's query, so that it can be shared and reloaded. Absent is `''`. */
export function useUrlState(name: string): [string, (value: string) => void] {
  const value = new URLSearchParams(useSearch()).get(name) ?? '';
  return [value, (next) => setUrlState({ [name]: next })];
}
