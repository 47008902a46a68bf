export const BASE = '/console';

// A browser resolves a segment of one or two dots, however it is escaped.
const DOTS = /^~*\.\.?$/;

/** A path under the console. An id may hold any character: `pathTo('apis', api.resource)`. */
export function pathTo(...segments: string[]): string {
  return segments
    .map((text) => `/${encodeURIComponent(DOTS.test(text) ? `~${text}` : text)}`)
    .join('');
}

/** The id that `pathTo` wrote into a segment. */
export function idIn(segment: string): string {
  try {
    const text = decodeURIComponent(segment);
    return DOTS.test(text) ? text.slice(1) : text;
  } catch {
    return segment;
  }
}

/** The router decodes a path once before it matches it, so a percent sign is escaped twice. */
export function forRouter(pathname: string): string {
  return pathname.replaceAll('%25', '%2525');
}

/** Only these may become a link: `javascript:` and its like would run as the console. */
export function isWebUrl(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}
