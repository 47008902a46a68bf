import type { ReactNode } from 'react';
import { PageHeader } from '../../page/page-header.tsx';
import { EventsTab } from './events-tab.tsx';

export default function Audit(): ReactNode {
  return (
    <>
      <PageHeader title="Audit" description="Everything that happened in this tenant." />
      <EventsTab filter={{}} />
    </>
  );
}
