import { Button, Code, List, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useEffect, useState, type ReactNode } from 'react';
import { sentence } from '../../api/failure.ts';
import { counted } from '../../display/durations.ts';
import { Notice } from '../../display/notice.tsx';
import { ShowGraphql } from '../../forms/show-graphql.tsx';
import { PageHeader } from '../../page/page-header.tsx';
import { Section } from '../../page/section.tsx';
import { ChooseFile } from './choose-file.tsx';
import { Options } from './options.tsx';
import { Outcome } from './outcome.tsx';
import { Preview } from './preview.tsx';
import { readFile, type ReadOptions, type Rows } from './read-file.ts';
import { ImportBatch } from './run-import.ts';
import { useImport, type Import } from './use-import.ts';

const PAUSE_MS = 400;
const PREVIEW_ROWS = 5;
const USUAL: ReadOptions = { column: [], ignore: [], encoding: '', listSeparator: '' };

type Read = Awaited<ReturnType<typeof readFile>>;

/** Nothing while the file is being read, so that stale rows cannot be sent. */
function useRead(file: File | undefined, options: ReadOptions): Read | undefined {
  const [settled] = useDebouncedValue(options, PAUSE_MS);
  const [last, setLast] = useState<{ file: File; options: ReadOptions; read: Read }>();
  useEffect(() => {
    if (!file) return;
    let wanted = true;
    void readFile(file, settled).then(
      (read) => wanted && setLast({ file, options: settled, read }),
    );
    return () => void (wanted = false);
  }, [file, settled]);
  return last && last.file === file && last.options === options ? last.read : undefined;
}

function Review({ rows: { entries, notes }, run }: { rows: Rows; run: Import }): ReactNode {
  const good = entries.filter((entry) => 'user' in entry);
  const first = good.slice(0, PREVIEW_ROWS);
  const unreadable = entries.length - good.length;
  const input = { users: first.map(({ user }) => user), dryRun: false };
  return (
    <Section
      title="Preview"
      description={`The file has ${counted(entries.length, 'row')}${unreadable > 0 ? `, of which ${unreadable.toLocaleString('en')} cannot be read` : ''}. A dry run checks them all, and changes nothing.`}
      wide
      footer={
        <ShowGraphql request={{ document: ImportBatch, variables: { input } }}>
          <Button
            variant="default"
            size="xs"
            onClick={() => (run.running ? run.stop() : run.start(true))}
          >
            {run.running ? 'Stop' : 'Dry run'}
          </Button>
          <Button
            size="xs"
            loading={run.running}
            disabled={good.length === 0}
            onClick={() => run.start(false)}
          >
            Import
          </Button>
        </ShowGraphql>
      }
    >
      {first.length > 0 && <Preview rows={first} />}
      {notes.length > 0 && (
        <List fz={13} c="dimmed">
          {notes.map((note) => (
            <List.Item key={note}>{note}</List.Item>
          ))}
        </List>
      )}
    </Section>
  );
}

export default function ImportUsers(): ReactNode {
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState(USUAL);
  const read = useRead(file, options);
  const rows = read && 'entries' in read ? read : undefined;
  const run = useImport(rows?.entries);
  return (
    <>
      <PageHeader
        title="Import users"
        crumbs={[{ label: 'Users', href: '/users' }]}
        description="Users who are already there stay as they are, and no mail is sent."
      />
      <Stack gap="lg">
        <Section
          title="File"
          description="Each user needs an email or a username, and may have id, name, emailVerified, disabled, passwordHash, password, groups, roles and claims."
        >
          <Stack inert={run.running}>
            <ChooseFile name={file?.name} onChoose={setFile} />
            {file && !read && (
              <Text role="status" c="dimmed">
                Reading the file…
              </Text>
            )}
            {read && 'problem' in read && (
              <Notice tone="danger" title="This file cannot be imported">
                {sentence(read.problem)}
              </Notice>
            )}
            <Options value={options} onChange={setOptions} />
          </Stack>
          <Text c="dimmed" fz={13}>
            For an export of Keycloak, Auth0 or Firebase, or a larger file, run{' '}
            <Code>grantlog users import</Code>.
          </Text>
        </Section>
        {rows && <Review rows={rows} run={run} />}
        {rows && run.report && (
          <Outcome
            key={String(run.running)}
            report={run.report}
            total={rows.entries.length}
            running={run.running}
          />
        )}
      </Stack>
    </>
  );
}
