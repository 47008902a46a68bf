import { Text, VisuallyHidden } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import classes from './table.module.css';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** In pixels, or such as `'30%'`. Columns with none share the rest. */
  width?: number | string;
  align?: 'right';
  /** Left out on a tablet. */
  optional?: boolean;
  /** For a column of buttons, whose title only a screen reader needs. */
  untitled?: boolean;
}

export interface TableProps<Row> {
  /** What the rows are, such as `Clients`. */
  label: string;
  columns: (Column<Row> | false)[];
  keyOf: (row: Row) => string;
  /** Makes the first cell a link, which a click anywhere on the row follows. */
  hrefOf?: (row: Row) => string;
  /** For a row that opens in place. It also needs a button, for the keyboard. */
  onOpen?: (row: Row) => void;
}

/** Rows that are all at hand. A list from the server is a `PagedTable`. */
export function Table<Row>(props: TableProps<Row> & { rows: readonly Row[] }): ReactNode {
  const { label, rows, keyOf, hrefOf, onOpen } = props;
  const columns = props.columns.filter((column) => column !== false);
  const [, navigate] = useLocation();

  function open({ target, currentTarget }: MouseEvent, row: Row): void {
    // React also passes up the clicks in a dialog that the row has opened.
    if (!(target instanceof Element) || !currentTarget.contains(target)) return;
    if (target.closest('a, button, input') || getSelection()?.toString()) return;
    if (hrefOf) navigate(hrefOf(row));
    else onOpen?.(row);
  }

  return (
    <table className={classes.table} aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ title, width, align, optional, untitled }) => (
            <th key={title} style={{ width }} data-align={align} data-optional={optional}>
              {untitled ? <VisuallyHidden>{title}</VisuallyHidden> : title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr
            key={keyOf(row)}
            data-opens={(hrefOf ?? onOpen) && true}
            onClick={(event) => open(event, row)}
          >
            {columns.map(({ title, cell, align, optional }, index) => (
              <td key={title} data-align={align} data-optional={optional}>
                {hrefOf && index === 0 ? (
                  <Link href={hrefOf(row)} className={classes.link}>
                    {cell(row)}
                  </Link>
                ) : (
                  cell(row)
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface NameProps {
  icon?: LucideIcon;
  name: ReactNode;
  detail?: ReactNode;
  /** The detail is an id or a URL. */
  code?: boolean;
}

/** The first cell of a row: a name, with a quieter line under it. */
export function NameCell({ icon: Icon, name, detail, code }: NameProps): ReactNode {
  const lines = (
    <>
      <Text component="div" fw={500} truncate>
        {name}
      </Text>
      {detail && (
        <Text component="div" size="xs" c="dimmed" ff={code ? 'monospace' : undefined} truncate>
          {detail}
        </Text>
      )}
    </>
  );
  if (!Icon) return lines;
  return (
    <div className={classes.named}>
      <span className={classes.icon}>
        <Icon size={16} />
      </span>
      <div>{lines}</div>
    </div>
  );
}
