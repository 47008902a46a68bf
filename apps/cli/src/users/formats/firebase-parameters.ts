import { readFile, stat } from 'node:fs/promises';
import { decodeText } from '@grantlog/runtime';

/** A project's password hash parameters, which its export lacks. */
export type FirebaseParameters = Record<
  'signerKey' | 'saltSeparator' | 'rounds' | 'memCost',
  string
>;

export interface FirebaseOptions {
  firebaseHashConfig?: string | undefined;
  firebaseSignerKey?: string | undefined;
  firebaseSaltSeparator?: string | undefined;
  firebaseRounds?: string | undefined;
  firebaseMemCost?: string | undefined;
}

const MAX_FILE_BYTES = 64 * 1024;
const BASE64 = /^[\w+/-]+={0,2}$/;
const NUMBER = /^[1-9]\d?$/;

export const standardBase64 = (text: string): string =>
  text.replaceAll('-', '+').replaceAll('_', '/');

async function configIn(path: string): Promise<string> {
  try {
    if ((await stat(path)).size > MAX_FILE_BYTES) throw new Error('it is larger than 64 KiB');
    return decodeText(path, await readFile(path));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    throw new Error(`--firebase-hash-config cannot be read: ${reason}`, { cause });
  }
}

/** From flags, and from a file with what Firebase's console shows or with the same as JSON. */
export async function firebaseParameters(
  options: FirebaseOptions,
): Promise<FirebaseParameters | undefined> {
  const { firebaseHashConfig: path, firebaseSignerKey, firebaseSaltSeparator } = options;
  const { firebaseRounds, firebaseMemCost } = options;
  const given =
    path ?? firebaseSignerKey ?? firebaseSaltSeparator ?? firebaseRounds ?? firebaseMemCost;
  if (given === undefined) return undefined;
  const config = path === undefined ? '' : await configIn(path);

  function parameter(flag: string, value: string | undefined, name: string, form: RegExp): string {
    const inFile = new RegExp(`${name}["']?\\s*[:=]\\s*["']?([^\\s"',}]+)`, 'i').exec(config)?.[1];
    const text = (value ?? inFile)?.trim();
    if (text !== undefined && form.test(text)) return standardBase64(text);
    const problem =
      text === undefined ? 'missing' : `not ${form === NUMBER ? 'a number below 100' : 'base64'}`;
    const what = flag.replace('--firebase-', '').replace('-', ' ');
    throw new Error(
      `Firebase's ${what} is ${problem}. Give it in --firebase-hash-config or ${flag}`,
    );
  }
  return {
    signerKey: parameter('--firebase-signer-key', firebaseSignerKey, 'signer_?key', BASE64),
    saltSeparator: parameter(
      '--firebase-salt-separator',
      firebaseSaltSeparator,
      'salt_?separator',
      BASE64,
    ),
    rounds: parameter('--firebase-rounds', firebaseRounds, 'rounds', NUMBER),
    memCost: parameter('--firebase-mem-cost', firebaseMemCost, 'mem(?:ory)?_?cost', NUMBER),
  };
}
