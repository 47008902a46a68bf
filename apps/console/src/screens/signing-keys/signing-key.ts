import { graphql, type ResultOf } from '../../api/graphql.ts';
import type { Tone } from '../../display/status-badge.tsx';

export const SigningKeys = graphql(`
  query SigningKeys {
    signingKeys(first: 100) {
      nodes {
        id
        algorithm
        state
        createdAt
        activatedAt
        retiredAt
        dueAt
        publicJwk
      }
    }
    tenant {
      keyRotationDays
    }
  }
`);

export type SigningKey = ResultOf<typeof SigningKeys>['signingKeys']['nodes'][number];
export type Algorithm = SigningKey['algorithm'];

export const ALGORITHMS: Algorithm[] = ['ES256', 'RS256', 'PS256', 'EdDSA'];

interface State {
  label: string;
  tone: Tone;
  /** What happens at `dueAt`. */
  nextStep: string;
}

export const STATES: Record<SigningKey['state'], State> = {
  NEXT: { label: 'Next', tone: 'info', nextStep: 'Starts to sign' },
  ACTIVE: { label: 'Active', tone: 'success', nextStep: 'Gets a successor' },
  RETIRED: { label: 'Retired', tone: 'neutral', nextStep: 'Leaves the JWKS' },
};
