import { Group, SegmentedControl, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useCallback, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { graphql } from '../../../api/graphql.ts';
import { useData } from '../../../api/use-data.ts';
import { ExternalLink } from '../../../display/links.tsx';
import { Section } from '../../../page/section.tsx';
import { Loaded } from '../../../page/states.tsx';
import classes from './branding.module.css';
import { SamplePage, type SampleProps } from './sample-page.tsx';

const Styles = graphql(`
  query PreviewBranding($color: String) {
    previewBranding(color: $color) {
      styleSheet
    }
  }
`);

const PAUSE_MS = 150;
const HEX_COLOR = /^#(?:[\da-f]{3}){1,2}$/i;

/** The pages' own style sheet, for a shadow root and for one scheme whatever the browser prefers. */
function sheetOf(styles: string, scheme: string): CSSStyleSheet {
  const scoped = styles
    .replaceAll(':root{', ':host{')
    .replaceAll(/\bbody\{/g, '.body{')
    .replaceAll('(prefers-color-scheme:dark)', scheme === 'dark' ? 'all' : 'not all');
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`${scoped}.body{min-height:0;padding-top:2rem;color-scheme:${scheme}}`);
  return sheet;
}

/** A shadow root keeps the page's styles and the console's apart. The console allows no frame. */
function Stage({
  styles,
  scheme,
  children,
}: {
  styles: string;
  scheme: string;
  children: ReactNode;
}): ReactNode {
  const [root, setRoot] = useState<ShadowRoot>();
  const attach = useCallback(
    (host: HTMLDivElement | null) => {
      if (!host) return;
      const shadow = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
      shadow.adoptedStyleSheets = [sheetOf(styles, scheme)];
      setRoot(shadow);
    },
    [styles, scheme],
  );
  return (
    <div role="img" aria-label={`The sign-in page, ${scheme}`} className={classes.stage}>
      <div ref={attach} inert aria-hidden>
        {root && createPortal(children, root)}
      </div>
    </div>
  );
}

export function Preview({ issuer, ...sample }: SampleProps & { issuer: string }): ReactNode {
  const [scheme, setScheme] = useState('light');
  const [color] = useDebouncedValue(sample.brand.color, PAUSE_MS);
  const query = useData(Styles, { color: color && HEX_COLOR.test(color) ? color : null });
  return (
    <Section title="Preview" description="It follows what you type, before you save." wide>
      <Group justify="space-between">
        <SegmentedControl
          aria-label="Colour scheme"
          size="xs"
          value={scheme}
          onChange={setScheme}
          data={[
            { value: 'light', label: 'Light' },
            { value: 'dark', label: 'Dark' },
          ]}
        />
        <ExternalLink href={`${issuer}/account`}>Open the saved page</ExternalLink>
      </Group>
      <Loaded query={query}>
        {({ previewBranding }) => (
          <Stage styles={previewBranding.styleSheet} scheme={scheme}>
            <SamplePage {...sample} />
          </Stage>
        )}
      </Loaded>
      {sample.brand.logoUrl && (
        <Text c="dimmed" fz={13}>
          The console loads nothing from another host, so an outline stands where your logo will.
        </Text>
      )}
    </Section>
  );
}
