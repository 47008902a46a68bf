import { AppWindow, Ban, CircleX, Fingerprint, Handshake, KeyRound, LogIn } from 'lucide-react';
import { LogOut, RefreshCw, ScrollText, Settings, Ticket, UserRound } from 'lucide-react';
import { UsersRound, Webhook, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import classes from './audit.module.css';
import { shortType } from './event-data.ts';
import type { AuditEvent } from './event.ts';
import { typesOf } from './kinds.ts';
import { Code, Named } from './mention.tsx';
import { sentenceOf } from './sentences/sentence-of.ts';

const FAILURES = typesOf('failures');
const REVOCATIONS = typesOf('revocations');

const ICONS: [RegExp, LucideIcon][] = [
  [/^(session\.ended|console\.closed)/, LogOut],
  [/^(session|console|throttle)\./, LogIn],
  [/^token\.(refreshed|exchanged)/, RefreshCw],
  [/^(token|device|request|assertion)\./, Ticket],
  [/^(grant|consent)\./, Handshake],
  [/^(user|password|invitation|link|admin)\./, UserRound],
  [/^(factor|recoverycodes)\./, Fingerprint],
  [/^(group|role|membership)\./, UsersRound],
  [/^(client|api|initialtoken)\./, AppWindow],
  [/^(key|apikey)\./, KeyRound],
  [/^(webhook|delivery)\./, Webhook],
  [/^(tenant|domain|issuer|mail)\./, Settings],
];

function lookOf(type: string): { Icon: LucideIcon; tone?: string } {
  if (FAILURES.includes(type)) return { Icon: CircleX, tone: 'danger' };
  if (REVOCATIONS.includes(type)) return { Icon: Ban, tone: 'warning' };
  return { Icon: ICONS.find(([pattern]) => pattern.test(type))?.[1] ?? ScrollText };
}

export function EventIcon({ event }: { event: AuditEvent }): ReactNode {
  const { Icon, tone } = lookOf(shortType(event.type));
  return (
    <span className={classes.icon} data-tone={tone}>
      <Icon size={15} />
    </span>
  );
}

export function Sentence({ event }: { event: AuditEvent }): ReactNode {
  return sentenceOf(event).map((part, index) => {
    if (typeof part === 'string') return part;
    const { kind, id } = part;
    return kind === 'code' ? (
      <Code key={index}>{id}</Code>
    ) : (
      <Named key={index} kind={kind} id={id} />
    );
  });
}

const NAMELESS = new Map([
  ['operator', 'The operator'],
  ['system', 'Grantlog'],
  ['anonymous', 'An anonymous caller'],
]);

export function Actor({ type, id }: AuditEvent['actor']): ReactNode {
  if (id && (type === 'user' || type === 'client')) return <Named kind={type} id={id} />;
  if (!id || type !== 'apiKey') return NAMELESS.get(type) ?? type;
  return (
    <>
      API key <Named kind={type} id={id} />
    </>
  );
}

const exact = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'long' });

export function ExactTime({ time }: { time: string }): ReactNode {
  return (
    <time dateTime={time} title={time}>
      {exact.format(new Date(time))}
    </time>
  );
}
