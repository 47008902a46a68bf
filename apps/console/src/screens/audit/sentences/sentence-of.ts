import { dataOf, shortType } from '../event-data.ts';
import type { AuditEvent } from '../event.ts';
import { CONFIGURATION_SENTENCES } from './configuration.ts';
import { PEOPLE_SENTENCES } from './people.ts';
import { listed, type Mention, type Subject } from './phrase.ts';
import { SIGN_IN_SENTENCES } from './sign-ins.ts';
import { TOKEN_SENTENCES } from './tokens.ts';

type Told = Pick<AuditEvent, 'type' | 'summary' | 'userId' | 'clientId' | 'cloudEvent'>;

const SENTENCES = new Map(
  [TOKEN_SENTENCES, SIGN_IN_SENTENCES, PEOPLE_SENTENCES, CONFIGURATION_SENTENCES].flatMap((table) =>
    Object.entries(table),
  ),
);

function subjectOf(event: Told): Subject {
  const data = dataOf(event);
  const mention = (kind: Mention['kind'], id: string | null | undefined): Mention | undefined =>
    id ? { kind, id } : undefined;
  return {
    ...data,
    user: mention('user', event.userId),
    client: mention('client', event.clientId),
    one: (kind, path) => mention(kind, data.text(path)),
    all: (kind, path) => listed(data.list(path)?.map((id) => ({ kind, id }))),
  };
}

/** A type or a shape that this console does not know is told by the server's summary. */
export function sentenceOf(event: Told): (string | Mention)[] {
  const phrase = SENTENCES.get(shortType(event.type))?.(subjectOf(event));
  return phrase?.every((part) => part !== undefined) ? [...phrase, '.'] : [event.summary];
}
