import { Burger, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { Suspense, useRef, useState, type ReactNode } from 'react';
import { Redirect, useLocation } from 'wouter';
import { NotFound, PageSkeleton } from '../page/states.tsx';
import { useViewer } from '../session/viewer.ts';
import { AccountMenu } from './account-menu.tsx';
import { AwayNotice } from './away-notice.tsx';
import { CrashBoundary } from './crash-boundary.tsx';
import classes from './frame.module.css';
import logo from './logo.svg';
import { MainMenu } from './main-menu.tsx';
import { SCREENS } from './screens.ts';

export function Frame(): ReactNode {
  const { role, tenant } = useViewer();
  const [path] = useLocation();
  const [menuOpen, setMenuOpen] = useState(false);
  const main = useRef<HTMLElement>(null);
  useWindowEvent('keydown', ({ key }) => key === 'Escape' && setMenuOpen(false));

  const screens = SCREENS.filter(({ roles }) => roles.includes(role));
  const current = screens.find((screen) => `${path}/`.startsWith(`${screen.path}/`));
  const start = path === '/' ? screens[0] : undefined;

  return (
    <div className={classes.frame}>
      <header className={classes.side}>
        <a
          href="#main"
          className={classes.skip}
          onClick={(event) => {
            event.preventDefault();
            main.current?.focus();
          }}
        >
          Skip to content
        </a>
        <div className={classes.brand}>
          <Burger
            size="sm"
            aria-label="Menu"
            aria-expanded={menuOpen}
            className={classes.burger}
            opened={menuOpen}
            onClick={() => setMenuOpen(!menuOpen)}
          />
          <img src={logo} alt="" width={30} height={30} />
          <Text component="div" miw={0}>
            <Text fw={600} lh={1.25} truncate>
              {tenant?.name ?? 'Grantlog'}
            </Text>
            <Text size="xs" c="dimmed" truncate>
              {tenant?.slug ?? 'All tenants'}
            </Text>
          </Text>
        </div>
        <div className={classes.panel} data-open={menuOpen || undefined}>
          <MainMenu screens={screens} current={current} onChoose={() => setMenuOpen(false)} />
          <AccountMenu />
        </div>
      </header>
      <main
        id="main"
        ref={main}
        tabIndex={-1}
        className={classes.main}
        onPointerDown={() => setMenuOpen(false)}
      >
        <CrashBoundary key={current?.path} resetOn={path}>
          <Suspense fallback={<PageSkeleton />}>
            {current ? (
              <current.Component />
            ) : start ? (
              <Redirect to={start.path} replace />
            ) : (
              <NotFound />
            )}
          </Suspense>
        </CrashBoundary>
        <AwayNotice />
      </main>
    </div>
  );
}
