const LANGUAGES = ['en', 'zh'] as const;

export type MailLanguage = (typeof LANGUAGES)[number];

/** The first of these language tags (RFC 5646) that messages are written in, or else English. */
export function mailLanguageOf(...tags: readonly unknown[]): MailLanguage {
  for (const tag of tags) {
    if (typeof tag !== 'string') continue;
    const [primary] = tag.trim().toLowerCase().split(/[-_]/, 1);
    const language = LANGUAGES.find((known) => known === primary);
    if (language) return language;
  }
  return 'en';
}
