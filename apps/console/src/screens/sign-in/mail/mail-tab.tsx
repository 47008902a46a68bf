import type { ReactNode } from 'react';
import { useViewer } from '../../../session/viewer.ts';
import type { SignInSettings } from '../sign-in.ts';
import { DemoInbox } from './demo-inbox.tsx';
import { Messages } from './messages.tsx';
import { ServerSection } from './server-section.tsx';
import { TestMessage } from './test-message.tsx';

export function MailTab({ mail }: SignInSettings): ReactNode {
  const { canChange } = useViewer();
  return (
    <>
      {canChange && mail.route === 'INBOX' && <DemoInbox />}
      <ServerSection mail={mail} />
      {canChange && mail.available && <TestMessage />}
      <Messages />
    </>
  );
}
