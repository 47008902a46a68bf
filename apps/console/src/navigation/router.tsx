import type { ReactNode } from 'react';
import { Router, type AroundNavHandler } from 'wouter';
import { navigate, usePathname } from 'wouter/use-browser-location';
import { BASE, forRouter } from './paths.ts';
import { unlessUnsaved } from './unsaved.ts';

function usePath(): [string, typeof navigate] {
  return [forRouter(usePathname()), navigate];
}

const askFirst: AroundNavHandler = (go, to, options) => {
  if (new URL(to, location.href).pathname === location.pathname) go(to, options);
  else unlessUnsaved(() => go(to, options));
};

export function ConsoleRouter({ children }: { children: ReactNode }): ReactNode {
  return (
    <Router base={BASE} hook={usePath} aroundNav={askFirst}>
      {children}
    </Router>
  );
}
