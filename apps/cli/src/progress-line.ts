const TERMINAL_MS = 100;
const FILE_MS = 2000;

export interface ProgressLine {
  update(done: number, total?: number): void;
  /** Makes room for other output. */
  clear(): void;
  /** Replaces the line with a lasting one. */
  end(text: string): void;
}

interface Options {
  stream?: NodeJS.WriteStream;
  /** Whether the total is a guess. */
  estimated?: boolean;
}

export const counted = (count: number): string => count.toLocaleString('en-US');

export const some = (count: number, noun: string): string =>
  `${counted(count)} ${noun}${count === 1 ? '' : 's'}`;

/** One line that is rewritten on a terminal, and a line every few seconds elsewhere. */
export function progressLine(label: string, options: Options = {}): ProgressLine {
  const { stream = process.stdout, estimated = false } = options;
  const startMs = performance.now();
  let shownMs = -Infinity;
  const clear = stream.isTTY ? '\r\x1b[K' : '';
  function shareOf(done: number, total: number, nowMs: number): string {
    const percent = total === 0 ? 100 : Math.floor((100 * done) / total);
    const seconds = Math.ceil((((nowMs - startMs) / 1000) * (total - done)) / done);
    const left = done > 0 && seconds > 1 ? `, about ${seconds} s left` : '';
    const about = estimated && done < total ? 'about ' : '';
    return `${percent}% (${counted(done)} of ${about}${counted(total)}${left})`;
  }
  return {
    update(done, total) {
      const nowMs = performance.now();
      if (nowMs - shownMs < (stream.isTTY ? TERMINAL_MS : FILE_MS)) return;
      shownMs = nowMs;
      const text = total === undefined ? `${counted(done)} so far` : shareOf(done, total, nowMs);
      stream.write(`${clear}${label}: ${text}${stream.isTTY ? '' : '\n'}`);
    },
    clear: () => void (clear && stream.write(clear)),
    end: (text) => void stream.write(`${clear}${text}\n`),
  };
}
