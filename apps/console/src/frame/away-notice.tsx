import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { away } from '../api/away.ts';
import { Notice } from '../display/notice.tsx';
import { useStore } from '../store.ts';

/** Without it, a screen that has stopped asking would seem to say that all is still well. */
export function AwayNotice(): ReactNode {
  if (!useStore(away)) return null;
  return (
    <Box pos="fixed" top={16} right={16} style={{ zIndex: 500 }}>
      <Notice tone="warning">This page is not updated while you are away.</Notice>
    </Box>
  );
}
