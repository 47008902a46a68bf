/** `token.issued` for `grantlog.token.issued.v1`. A later version keeps its suffix. */
export function shortType(type: string): string {
  return type.replace(/^grantlog\.|\.v1$/g, '');
}

/** An event's data by paths such as `grant.scope`. What is absent or of another type is nothing. */
export interface EventData {
  has: (path: string) => boolean;
  text: (path: string) => string | undefined;
  number: (path: string) => number | undefined;
  list: (path: string) => string[] | undefined;
}

function fieldOf(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, name) : undefined;
}

export function dataOf({ cloudEvent }: { cloudEvent: unknown }): EventData {
  const at = (path: string): unknown => `data.${path}`.split('.').reduce(fieldOf, cloudEvent);
  return {
    has: (path) => Boolean(at(path)),
    text(path) {
      const value = at(path);
      return typeof value === 'string' ? value : undefined;
    },
    number(path) {
      const value = at(path);
      return typeof value === 'number' ? value : undefined;
    },
    list(path) {
      const value = at(path);
      return Array.isArray(value) ? value.filter((each) => typeof each === 'string') : undefined;
    },
  };
}
