import { BadFile } from './record.ts';

const OTHER_FILES: [start: RegExp, advice: string][] = [
  [/^504b0304/, 'it is a workbook or a ZIP archive. Save it as CSV, or unpack it'],
  [/^d0cf11e0/, 'it is a workbook. Save it as CSV'],
  [/^(?:8[45]|c1)(?:0[12]0c|.c)03|^2d2d2d2d2d424547/, 'it is encrypted. Decrypt it first'],
];

/** Refuses a file whose first bytes show that it holds no text. */
export function refuseOtherFiles(bytes: Uint8Array): void {
  const start = Array.from(bytes.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0'));
  const advice = OTHER_FILES.find(([pattern]) => pattern.test(start.join('')))?.[1];
  if (advice) throw new BadFile(advice);
}
