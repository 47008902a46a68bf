type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** By the byte-order mark, or else by where the zeros of a first ASCII letter are (YAML 1.2 §5.2). */
export function unicodeEncodingOf(bytes: Uint8Array): Encoding {
  const start = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );
  if (/^(?:0000feff|000000..)/.test(start)) return 'utf-32be';
  if (/^(?:fffe0000|..000000)/.test(start)) return 'utf-32le';
  if (/^(?:feff|00)/.test(start)) return 'utf-16be';
  return /^(?:fffe|..00)/.test(start) ? 'utf-16le' : 'utf-8';
}

/** Takes chunk after chunk, and then nothing to mark the end. Throws at bytes that are not valid. */
type Decoder = (chunk?: Uint8Array) => string;

function utf32Decoder(littleEndian: boolean): Decoder {
  let rest = new Uint8Array();
  return (chunk) => {
    if (!chunk && rest.length > 0) throw new RangeError('The text ends within a code point');
    let text = '';
    rest = Uint8Array.from([...rest, ...(chunk ?? [])]);
    const view = new DataView(rest.buffer);
    const whole = rest.length - (rest.length % 4);
    for (let at = 0; at < whole; at += 4) {
      text += String.fromCodePoint(view.getUint32(at, littleEndian));
    }
    rest = rest.subarray(whole);
    return text;
  };
}

/** For UTF-32, and any encoding that `TextDecoder` knows. */
export function strictDecoder(encoding: string): Decoder {
  if (encoding.startsWith('utf-32')) return utf32Decoder(encoding === 'utf-32le');
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}

/** The text of a file in any Unicode encoding, with plain line feeds. A code page is not guessed. */
export function decodeText(name: string, bytes: Uint8Array): string {
  const encoding = unicodeEncodingOf(bytes);
  try {
    const decode = strictDecoder(encoding);
    return (decode(bytes) + decode()).replace(/^\uFEFF+/, '').replace(/\r*\n|\r/g, '\n');
  } catch (cause) {
    const before =
      encoding === 'utf-8' ? new TextDecoder().decode(bytes).split('\uFFFD', 1)[0] : undefined;
    const place = before === undefined ? name : `${name}:${before.split(/\r\n|\r|\n/).length}`;
    const problem = `the text is not valid ${encoding.toUpperCase()}. Save the file as UTF-8`;
    throw new Error(`${place}: ${problem}`, { cause });
  }
}
