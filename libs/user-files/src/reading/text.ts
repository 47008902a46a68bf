import { strictDecoder, unicodeEncodingOf } from '@grantlog/runtime/text';
import { atLeast, peek } from './peek.ts';
import { BadFile, MAX_ROW_LENGTH } from './record.ts';

const LINE_FEED = 0x0a;
const UTF8_MARK = [0xef, 0xbb, 0xbf].join();
const ONE_BYTE_A_LETTER = /^(?:windows-|iso-8859-|koi8-|ibm|macintosh|x-mac-)/;

const lineFeedsIn = (text: string): number => text.split('\n').length - 1;

const withLineFeeds = (text: string): string => text.replace(/\r{0,2}\n|\r/g, '\n');

/** What is wrong with a chunk that starts on `line`. A word is not quoted: it could be a password. */
function undecodable(chunk: Uint8Array, encoding: string, line: number): BadFile {
  const name = encoding.toUpperCase();
  if (encoding.startsWith('utf-32')) return new BadFile(`the text is not valid ${name}`);
  // The chunk may start within a letter.
  const start = encoding === 'utf-8' && line > 1 ? chunk.findIndex((byte) => byte >> 6 !== 2) : 0;
  const [before = ''] = new TextDecoder(encoding, { ignoreBOM: true })
    .decode(chunk.subarray(start))
    .split('\uFFFD', 1);
  const byte =
    encoding === 'utf-8' ? chunk[start + new TextEncoder().encode(before).length] : undefined;
  const what = byte === undefined ? 'the text' : `the byte 0x${byte.toString(16).toUpperCase()}`;
  return new BadFile(
    `${what} is not valid ${name}. Name the file's encoding, as in --encoding windows-1252`,
    line + lineFeedsIn(withLineFeeds(before)),
  );
}

function isUtf8BeyondAscii(bytes: Uint8Array): boolean {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes).length < bytes.length;
  } catch {
    return false;
  }
}

function encodingOf(start: Uint8Array, given: string | undefined): string {
  const marked = unicodeEncodingOf(start);
  if (!given || marked !== 'utf-8' || start.subarray(0, 3).join() === UTF8_MARK) return marked;
  // Any bytes are valid in such an encoding, so it would garble UTF-8 without an error.
  const wholeLines = start.subarray(0, start.lastIndexOf(LINE_FEED) + 1);
  if (ONE_BYTE_A_LETTER.test(given) && isUtf8BeyondAscii(wholeLines)) {
    throw new BadFile(`it is UTF-8, and not ${given}. Leave out --encoding`);
  }
  return given;
}

/** The text, with plain line feeds. A code page is never guessed, and a byte-order mark wins. */
export async function* textOf(
  bytes: AsyncIterable<Uint8Array>,
  givenEncoding: string | undefined,
): AsyncGenerator<string> {
  const { head, all } = await peek(bytes, atLeast(64 * 1024));
  const encoding = encodingOf(
    await new Blob(head.map((chunk) => new Uint8Array(chunk))).bytes(),
    givenEncoding,
  );
  const decoder = strictDecoder(encoding);
  let line = 1;
  let held = '';
  function decode(chunk?: Uint8Array): string {
    try {
      return decoder(chunk);
    } catch {
      if (!chunk) throw new BadFile('the file ends within a letter', line);
      throw undecodable(chunk, encoding, line);
    }
  }
  for await (const chunk of all) {
    const decoded = held + decode(chunk);
    // A line feed may follow in the next chunk. DOS ends a file with Ctrl-Z.
    held = /(?:\r{1,2}|\cZ)$/.exec(decoded.slice(-2))?.[0] ?? '';
    const text = withLineFeeds(decoded.slice(0, decoded.length - held.length));
    yield line === 1 ? text.replace(/^\uFEFF+/, '') : text;
    line += lineFeedsIn(text);
  }
  yield decode();
}

/** Each line. One that is too long is cut short, just over the limit. */
export async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<string> {
  let open = '';
  for await (const chunk of text) {
    const lines = (open + chunk).split('\n');
    open = (lines.pop() ?? '').slice(0, MAX_ROW_LENGTH + 1);
    yield* lines;
  }
  if (open) yield open;
}
