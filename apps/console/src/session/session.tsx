import { lazy, Suspense, type ReactNode } from 'react';
import { Toasts } from '../display/toasts.tsx';
import { Frame } from '../frame/frame.tsx';
import { Interruptions } from '../frame/interruptions.tsx';
import { LoadFailed } from '../page/states.tsx';
import { useStore } from '../store.ts';
import { entrance, openConsole } from './entrance.ts';
import { ViewerContext } from './viewer.ts';

const SignInPage = lazy(() => import('./sign-in-page.tsx'));

function Page(): ReactNode {
  const current = useStore(entrance);
  switch (current.state) {
    case 'opening':
      return null;
    case 'failed':
      return (
        <main>
          <LoadFailed page failure={current.failure} retry={() => void openConsole()} />
        </main>
      );
    case 'signed-out':
      return (
        <Suspense>
          <SignInPage {...current} />
        </Suspense>
      );
    case 'signed-in':
      return (
        <ViewerContext value={current.viewer}>
          <Frame />
        </ViewerContext>
      );
  }
}

export function Session(): ReactNode {
  return (
    <>
      <Page />
      <Interruptions />
      <Toasts />
    </>
  );
}
