import { Button } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { PageMessage } from '../page/states.tsx';

const RELOADED_AT = 'grantlog-reloaded-at';
const RELOAD_PAUSE_MS = 30_000;

// After an upgrade the server has other files than those that this page names. The pause keeps a
// file that is missing for good from reloading the page for ever.
addEventListener('vite:preloadError', () => {
  if (Date.now() - Number(sessionStorage.getItem(RELOADED_AT)) < RELOAD_PAUSE_MS) return;
  sessionStorage.setItem(RELOADED_AT, String(Date.now()));
  location.reload();
});

interface Props {
  children: ReactNode;
  /** The children get another try when this changes. */
  resetOn?: string;
  /** There is no frame around it. */
  standalone?: boolean;
}

export class CrashBoundary extends Component<Props, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override componentDidUpdate({ resetOn }: Props): void {
    if (this.state.crashed && resetOn !== this.props.resetOn) this.setState({ crashed: false });
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    const message = (
      <PageMessage
        icon={TriangleAlert}
        title="This page could not be shown"
        description="Reload it to try again. The browser's developer tools have the cause."
        action={<Button onClick={() => location.reload()}>Reload</Button>}
      />
    );
    return this.props.standalone ? <main>{message}</main> : message;
  }
}
