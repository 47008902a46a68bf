import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Notice } from '../../../display/notice.tsx';
import { RelativeTime } from '../../../display/relative-time.tsx';
import { dataOf } from '../event-data.ts';
import { Actor, ExactTime, Sentence } from '../event-parts.tsx';
import type { AuditEvent } from '../event.ts';
import { wordsFor } from './reasons.ts';

interface Props {
  /** Such as `access token`. */
  what: string;
  reason: string | null;
  endedBy: AuditEvent | null;
  expiresAt: string;
  /** What else to know while it works. */
  children: ReactNode;
}

function Cause({ event }: { event: AuditEvent }): ReactNode {
  // Reuse is found in a client's request, but the client did not ask for the revocation.
  const isReuse = dataOf(event).text('reason')?.endsWith('_reuse');
  return (
    <>
      <div>
        <b>What happened:</b> <Sentence event={event} />
      </div>
      <div>
        <b>Who and when:</b> {isReuse && 'Grantlog, on a request from '}
        <Actor {...event.actor} />, <RelativeTime time={event.time} /> (
        <ExactTime time={event.time} />
        ).
      </div>
    </>
  );
}

export function Verdict({ what, reason, endedBy, expiresAt, children }: Props): ReactNode {
  if (reason === null) {
    return (
      <Notice tone="success" title={`This ${what} works`}>
        It expires <RelativeTime time={expiresAt} />. {children}
      </Notice>
    );
  }
  const [why, advice] = wordsFor(reason, endedBy ? dataOf(endedBy).text('reason') : undefined);
  const because = what === 'grant' && reason === 'grant_revoked' ? 'It was revoked.' : why;
  const isOrdinary = reason === 'expired' || reason === 'used';
  return (
    <Notice
      tone={isOrdinary ? 'warning' : 'danger'}
      title={`This ${what} does not work. ${because}`}
    >
      <Stack gap={4} mt={6}>
        {endedBy && <Cause event={endedBy} />}
        {reason === 'expired' && (
          <div>
            <b>When:</b> <RelativeTime time={expiresAt} /> (<ExactTime time={expiresAt} />
            ).
          </div>
        )}
        <div>
          <b>What to do:</b> {advice}
        </div>
      </Stack>
    </Notice>
  );
}
