import { Button } from '@mantine/core';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import { Loaded } from '../../page/states.tsx';
import { useTenant, useViewer } from '../../session/viewer.ts';
import { stringify } from 'yaml';
import { ApplyFile } from './apply-file.tsx';

const Configuration = graphql(`
  query Configuration {
    configuration
  }
`);

function DownloadSection(): ReactNode {
  const { slug } = useTenant();
  const query = useData(Configuration, {});
  function save(configuration: unknown): void {
    const href = URL.createObjectURL(
      new Blob([stringify(configuration)], { type: 'application/yaml' }),
    );
    Object.assign(document.createElement('a'), { href, download: `${slug}.yaml` }).click();
    URL.revokeObjectURL(href);
  }
  return (
    <Section
      title="Download"
      description="For version control, or to copy this setup to another tenant."
    >
      <Loaded query={query}>
        {({ configuration }) => (
          <ActionRow
            title={`${slug}.yaml`}
            description="Settings, APIs, roles, groups, clients, domains and the mail server. It holds no secret and no user."
          >
            <Button
              variant="default"
              leftSection={<Download size={16} />}
              onClick={() => save(configuration)}
            >
              Download
            </Button>
          </ActionRow>
        )}
      </Loaded>
    </Section>
  );
}

export function FileTab(): ReactNode {
  const { canChange } = useViewer();
  return (
    <>
      <DownloadSection />
      {canChange && <ApplyFile />}
    </>
  );
}
