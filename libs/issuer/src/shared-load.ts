/** Joins the load under this key that is under way, or starts one. */
export function share<T>(
  loads: Map<string, Promise<T>>,
  key: string,
  load: () => Promise<T>,
): Promise<T> {
  let loading = loads.get(key);
  if (!loading) loads.set(key, (loading = load().finally(() => loads.delete(key))));
  return loading;
}
