/** What has arrived merged into a page, each event once and the newest first. */
export function newest<Event extends { id: string; time: string }>(
  arrived: readonly Event[],
  page: readonly Event[],
): Event[] {
  const listed = new Set(page.map(({ id }) => id));
  const all = [...arrived.filter(({ id }) => !listed.has(id)), ...page];
  const once = [...new Map(all.map((event) => [event.id, event])).values()];
  return once.sort((one, other) => Date.parse(other.time) - Date.parse(one.time));
}
