import { Group, Paper, Text, Title, VisuallyHidden } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import classes from './overview.module.css';
import { axisTop } from './scale.ts';

const HEIGHT = 150;
const MARGIN = { left: 40, right: 8, top: 8, bottom: 22 };
const LABEL_WIDTH = 64;
const FLOOR = HEIGHT - MARGIN.bottom;

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 1 });

interface Bar {
  label: string;
  value: number;
}

interface Props {
  title: string;
  color: 'indigo' | 'green' | 'red';
  bars: Bar[];
}

interface PlotProps extends Omit<Props, 'title'> {
  width: number;
  chosen: number | undefined;
  choose: (index: number) => void;
}

function Plot({ bars, color, width, chosen, choose }: PlotProps): ReactNode {
  const top = axisTop(Math.max(...bars.map(({ value }) => value)));
  const step = (width - MARGIN.left - MARGIN.right) / bars.length;
  const labelEvery = Math.ceil(LABEL_WIDTH / step);
  const heightOf = (value: number): number => (value / top) * (FLOOR - MARGIN.top);
  return (
    <svg width="100%" height={HEIGHT} aria-hidden>
      {[0, top / 2, top].map((tick) => (
        <g key={tick} transform={`translate(0 ${FLOOR - heightOf(tick)})`}>
          <line x1={MARGIN.left} x2={width - MARGIN.right} />
          <text x={MARGIN.left - 8} y={4} textAnchor="end">
            {compact.format(tick)}
          </text>
        </g>
      ))}
      {bars.map(({ label, value }, index) => {
        const height = value && Math.max(heightOf(value), 2);
        return (
          <g
            key={label}
            transform={`translate(${MARGIN.left + index * step} 0)`}
            onPointerEnter={() => choose(index)}
          >
            <rect
              className={classes.lane}
              data-chosen={index === chosen || undefined}
              width={step}
              height={FLOOR}
            />
            <rect
              x={step * 0.15}
              y={FLOOR - height}
              width={step * 0.7}
              height={height}
              rx={2}
              fill={`var(--mantine-color-${color}-5)`}
            />
            {(bars.length - 1 - index) % labelEvery === Math.floor(labelEvery / 2) && (
              <text x={step / 2} y={HEIGHT - 5} textAnchor="middle">
                {label}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}

/** A total and its bars. The pointer or the arrow keys choose a bar, and a table has them all. */
export function Chart({ title, color, bars }: Props): ReactNode {
  const id = useId();
  const { ref, width } = useElementSize<HTMLDivElement>();
  const [chosen, choose] = useState<number>();
  const last = bars.length - 1;
  const bar = chosen === undefined ? undefined : bars[chosen];

  function move(event: KeyboardEvent): void {
    const from = chosen ?? last;
    const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: last }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    choose(Math.min(Math.max(to, 0), last));
  }

  return (
    <Paper component="section" aria-labelledby={id} withBorder p="lg" pos="relative">
      <Title id={id} order={2} fz="sm" fw={500} c="dimmed">
        {title}
      </Title>
      <Group justify="space-between" align="baseline" mb="xs" wrap="nowrap">
        <Text fz={26} fw={600}>
          {bars.reduce((sum, { value }) => sum + value, 0).toLocaleString('en')}
        </Text>
        <Text aria-live="polite">{bar && `${bar.label}: ${bar.value.toLocaleString('en')}`}</Text>
      </Group>
      <div
        ref={ref}
        className={classes.plot}
        role="group"
        aria-label={`Chart of ${title.toLowerCase()}. The arrow keys read its values.`}
        tabIndex={0}
        style={{ height: HEIGHT }}
        onKeyDown={move}
        onFocus={() => choose(chosen ?? last)}
        onBlur={() => choose(undefined)}
        onPointerLeave={() => choose(undefined)}
      >
        {width > LABEL_WIDTH && <Plot {...{ bars, color, width, chosen, choose }} />}
      </div>
      <VisuallyHidden component="div">
        <table aria-label={`${title} over time`}>
          <tbody>
            {bars.map(({ label, value }) => (
              <tr key={label}>
                <th scope="row">{label}</th>
                <td>{value}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </VisuallyHidden>
    </Paper>
  );
}
