import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../../api/graphql.ts';
import { Facts } from '../../../display/facts.tsx';
import { Tags } from '../../../display/status-badge.tsx';
import { Section } from '../../../page/section.tsx';
import { useViewer } from '../../../session/viewer.ts';
import classes from '../audit.module.css';
import { dataOf } from '../event-data.ts';
import { ExactTime } from '../event-parts.tsx';
import { EventFields } from '../event.ts';
import { GrantLink, Named } from '../mention.tsx';
import type { Mark } from '../timeline.tsx';
import { RevokeGrantButton, RevokeTokenButton } from './revoke.tsx';
import { signInLevel } from './sign-in-level.ts';
import { Story } from './story.tsx';
import { Verdict } from './verdict.tsx';

export const ExplainToken = graphql(
  `
    query ExplainToken($token: String!) {
      auditIsCurrent
      explainToken(token: $token) {
        kind
        active
        reason
        clientId
        userId
        grantId
        issuer
        scopes
        acr
        amr
        authTime
        expiresAt
        issuedBy {
          id
          time
          cloudEvent
        }
        endedBy {
          ...EventFields
        }
        priorEvents {
          ...EventFields
        }
        events {
          ...EventFields
        }
        truncated
        exchangeChain {
          id
        }
        voidEventIds
      }
    }
  `,
  [EventFields],
);

type Explanation = NonNullable<ResultOf<typeof ExplainToken>['explainToken']>;

const CLIENT_HINT =
  'If the token endpoint refuses it, check that this client is the one sending it.';

const KINDS: Record<Explanation['kind'], { what: string; hint: string }> = {
  ACCESS_TOKEN: {
    what: 'access token',
    hint: 'If an API refuses it, compare its issuer, audience and scopes with what that API expects.',
  },
  REFRESH_TOKEN: { what: 'refresh token', hint: CLIENT_HINT },
  AUTHORIZATION_CODE: {
    what: 'authorization code',
    hint: 'If the token endpoint refuses it, check the client, the redirect URI and the PKCE verifier.',
  },
  DEVICE_CODE: { what: 'device code', hint: 'It gives tokens once a user has approved it.' },
};

function marksOf({ issuedBy, exchangeChain, voidEventIds }: Explanation): Mark[] {
  const originals = exchangeChain.filter(({ id }) => id !== issuedBy?.id);
  return [
    { id: issuedBy?.id, tone: 'info', label: 'Issued here' },
    ...originals.map(({ id }): Mark => ({ id, tone: 'neutral', label: 'Exchanged from this' })),
    ...voidEventIds.map((id): Mark => ({ id, tone: 'warning', label: 'Never sent: 503' })),
  ];
}

function TokenFacts({ explanation }: { explanation: Explanation }): ReactNode {
  const { kind, clientId, userId, grantId, scopes, acr, amr, authTime, issuedBy } = explanation;
  const issue = issuedBy && kind === 'ACCESS_TOKEN' ? dataOf(issuedBy) : undefined;
  const audience = issue?.list('accessToken.audience');
  return (
    <Facts
      of={{
        Client: <Named kind="client" id={clientId} />,
        User: userId ? <Named kind="user" id={userId} /> : 'None',
        Grant: grantId && <GrantLink id={grantId} />,
        Scopes: <Tags values={scopes} max={20} />,
        Audience: audience?.map((each) => <div key={each}>{each}</div>),
        DPoP: issue?.has('accessToken.thumbprint') && 'Each request needs a proof by its key.',
        'Sign-in': acr && signInLevel(acr, amr ?? []),
        'Signed in': authTime && <ExactTime time={authTime} />,
        Issued: issuedBy && <ExactTime time={issuedBy.time} />,
        Expiry: <ExactTime time={explanation.expiresAt} />,
        Issuer: explanation.issuer,
      }}
    />
  );
}

// With these reasons a token may work again, or others of its grant still do.
const GRANT_MAY_LIVE =
  /^(expired|used|token_revoked|original_token_ended|key_revoked|api_redefined|not_in_allowed_group|nothing_left|grant_type_removed|client_document_invalid)$/;

export function TokenStory(props: { token: string; explanation: Explanation }): ReactNode {
  const { token, explanation } = props;
  const { kind, active, reason, endedBy, expiresAt, grantId, events } = explanation;
  const { canChange } = useViewer();
  const revocable = active && kind === 'ACCESS_TOKEN';
  const grantRevocable =
    grantId !== null &&
    (reason === null || GRANT_MAY_LIVE.test(reason)) &&
    !events.some(({ type }) => type === 'grantlog.grant.revoked.v1');
  return (
    <>
      <Verdict what={KINDS[kind].what} reason={reason} endedBy={endedBy} expiresAt={expiresAt}>
        {KINDS[kind].hint}
      </Verdict>
      <div className={classes.story}>
        <Story of={explanation} grantId={grantId} marks={marksOf(explanation)} />
        <Section title="Facts" wide>
          <TokenFacts explanation={explanation} />
          {canChange && (revocable || grantRevocable) && (
            <Group gap="xs">
              {revocable && <RevokeTokenButton token={token} hasGrant={grantId !== null} />}
              {grantRevocable && <RevokeGrantButton id={grantId} />}
            </Group>
          )}
        </Section>
      </div>
    </>
  );
}
