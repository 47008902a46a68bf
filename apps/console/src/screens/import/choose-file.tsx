import { Button, FileButton, Stack, Text } from '@mantine/core';
import { FileUp } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { counted } from '../../display/durations.ts';
import classes from './import.module.css';
import { MAX_MEGABYTES, MAX_ROWS } from './read-file.ts';

interface Props {
  name: string | undefined;
  onChoose: (file: File) => void;
}

export function ChooseFile({ name, onChoose }: Props): ReactNode {
  const [over, setOver] = useState(false);
  const reset = useRef<() => void>(null);
  return (
    <Stack
      className={classes.drop}
      data-over={over || undefined}
      align="center"
      gap={6}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        const file = event.dataTransfer.files.item(0);
        if (file) onChoose(file);
      }}
    >
      <FileUp size={22} />
      <Text fw={500} maw="100%" truncate>
        {name ?? 'Drop a CSV or JSON file here'}
      </Text>
      <Text c="dimmed" fz={13}>
        Up to {MAX_MEGABYTES} MB and {counted(MAX_ROWS, 'row')}.
      </Text>
      <FileButton
        resetRef={reset}
        accept=".csv,.tsv,.txt,.json,.jsonl,.ndjson"
        onChange={(file) => {
          if (file) onChoose(file);
          // Else the same file could not be chosen again once it has been corrected.
          reset.current?.();
        }}
      >
        {(props) => (
          <Button variant="default" size="xs" mt={4} {...props}>
            Choose a file
          </Button>
        )}
      </FileButton>
    </Stack>
  );
}
