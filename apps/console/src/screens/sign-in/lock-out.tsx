import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { Notice } from '../../display/notice.tsx';
import { useViewer } from '../../session/viewer.ts';

const OwnAccount = graphql(`
  query OwnAccount($id: ID!) {
    user(id: $id) {
      hasEmail
      emailVerified
    }
  }
`);

const WAY_BACK = 'An admin API key opens the console whatever you set here, so keep one at hand.';

export function SecondFactorWarning(): ReactNode {
  const { kind } = useViewer();
  return (
    <Notice tone="warning" title="This applies to admins too">
      Everyone with no second factor must set one up at their next sign-in. Named admins who signed
      in with a password alone are signed out of the console at once.{' '}
      {kind === 'USER' && 'If you did, that includes you. '}
      {WAY_BACK}
    </Notice>
  );
}

export function VerifiedEmailWarning({ canMail }: { canMail: boolean }): ReactNode {
  const { kind, id } = useViewer();
  const user = useData(OwnAccount, { id: id ?? '' }, { pause: kind !== 'USER' }).data?.user;
  const isUnverified = user?.hasEmail && !user.emailVerified;
  return (
    <Notice
      tone={canMail ? 'warning' : 'danger'}
      title={
        isUnverified ? 'Your own e-mail address is not verified' : 'This applies to admins too'
      }
    >
      {canMail
        ? 'Anyone whose e-mail address is not verified must be able to read mail there to sign in.'
        : 'No mail can be sent, so anyone whose e-mail address is not verified will be locked out.'}{' '}
      {WAY_BACK}
    </Notice>
  );
}
