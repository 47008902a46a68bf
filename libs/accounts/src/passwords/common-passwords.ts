import { dictionary } from '@zxcvbn-ts/language-common';

/** In lower case. Import this file lazily: only the pages need it, and it takes megabytes. */
export const COMMON_PASSWORDS: ReadonlySet<string> = new Set(dictionary['passwords-common']);
