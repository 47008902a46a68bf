const MIN_FOLDED = 3;

/**
 * Splits events into those shown alone and stretches to fold: the inside of a long run of one
 * type, such as a month of refreshes. An event that is `kept` is never folded.
 */
export function folded<Event extends { type: string }>(
  events: readonly Event[],
  kept: (event: Event) => boolean,
): [Event, ...Event[]][] {
  const stretches: [Event, ...Event[]][] = [];
  let open: Event[] | undefined;
  for (const [index, event] of events.entries()) {
    const isInside =
      !kept(event) && [index - 1, index + 1].every((at) => events[at]?.type === event.type);
    if (isInside && open) {
      open.push(event);
    } else {
      stretches.push([event]);
      open = isInside ? stretches.at(-1) : undefined;
    }
  }
  return stretches.flatMap((stretch) =>
    stretch.length >= MIN_FOLDED ? [stretch] : stretch.map((event): [Event] => [event]),
  );
}
