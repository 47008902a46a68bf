/** The pattern for a type's whole group, such as `grantlog.token.*`. */
export function groupOf(type: string): string {
  return `grantlog.${type.split('.')[1]}.*`;
}

export function covers(pattern: string, type: string): boolean {
  return pattern.endsWith('*') ? type.startsWith(pattern.slice(0, -1)) : pattern === type;
}

/** A group takes the place of its types, so that it also covers those of later releases. */
export function including(chosen: string[], added: string): string[] {
  return [...chosen.filter((each) => !covers(added, each)), added];
}

/** A pattern that covers what is removed gives way to the rest of its types. */
export function excluding(chosen: string[], removed: string, all: string[]): string[] {
  const left = chosen.flatMap((each) =>
    covers(each, removed) ? all.filter((type) => covers(each, type)) : [each],
  );
  return [...new Set(left)].filter((each) => !covers(removed, each));
}
