import { parse } from 'yaml';

export const MAX_FILE_BYTES = 1024 * 1024;
export const TOO_LARGE =
  'The file is over 1 MB. Split it, and do not delete what a part leaves out.';

/** Reads YAML, of which JSON is a part. */
export function readConfiguration(text: string): { configuration?: unknown; mistake?: string } {
  if (text.length > MAX_FILE_BYTES) return { mistake: TOO_LARGE };
  try {
    // The round trip refuses an alias that contains itself.
    return {
      configuration: JSON.parse(JSON.stringify(parse(text, { merge: true, logLevel: 'error' }))),
    };
  } catch (error) {
    const [reason = ''] = (error instanceof Error ? error.message : '').split('\n');
    return { mistake: `This is not YAML or JSON. ${reason.replace(/:$/, '.')}` };
  }
}
