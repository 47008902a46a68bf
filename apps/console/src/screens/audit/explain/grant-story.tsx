import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../../api/graphql.ts';
import { Facts } from '../../../display/facts.tsx';
import { Tags } from '../../../display/status-badge.tsx';
import { Section } from '../../../page/section.tsx';
import { useViewer } from '../../../session/viewer.ts';
import classes from '../audit.module.css';
import { ExactTime } from '../event-parts.tsx';
import { EventFields } from '../event.ts';
import { Named } from '../mention.tsx';
import { RevokeGrantButton } from './revoke.tsx';
import { signInLevel } from './sign-in-level.ts';
import { Story } from './story.tsx';
import { Verdict } from './verdict.tsx';

export const ExplainGrant = graphql(
  `
    query ExplainGrant($id: ID!) {
      explainGrant(id: $id) {
        grant {
          id
          active
          reason
          clientId
          userId
          issuer
          scopes
          resources
          acr
          amr
          createdAt
          expiresAt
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
      }
    }
  `,
  [EventFields],
);

type Explanation = NonNullable<ResultOf<typeof ExplainGrant>['explainGrant']>;

export function GrantStory({ explanation }: { explanation: Explanation }): ReactNode {
  const { grant, endedBy } = explanation;
  const { canChange } = useViewer();
  return (
    <>
      <Verdict what="grant" reason={grant.reason} endedBy={endedBy} expiresAt={grant.expiresAt}>
        Its tokens may expire sooner.
      </Verdict>
      <div className={classes.story}>
        <Story of={explanation} grantId={grant.id} />
        <Section title="Facts" wide>
          <Facts
            of={{
              Client: <Named kind="client" id={grant.clientId} />,
              User: <Named kind="user" id={grant.userId} />,
              Scopes: <Tags values={grant.scopes} max={20} />,
              APIs:
                grant.resources.length > 0 &&
                grant.resources.map((each) => <div key={each}>{each}</div>),
              'Sign-in': signInLevel(grant.acr, grant.amr),
              Given: <ExactTime time={grant.createdAt} />,
              Expiry: <ExactTime time={grant.expiresAt} />,
              Issuer: grant.issuer,
            }}
          />
          {canChange && grant.active && (
            <Group>
              <RevokeGrantButton id={grant.id} />
            </Group>
          )}
        </Section>
      </div>
    </>
  );
}
