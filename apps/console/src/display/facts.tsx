import { Fragment, type ReactNode } from 'react';
import classes from './display.module.css';

/** Values by their labels. One that is null, undefined or false is left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }): ReactNode {
  const given = Object.entries(of).filter(([, value]) => (value ?? false) !== false);
  return (
    <dl className={classes.facts}>
      {given.map(([label, value]) => (
        <Fragment key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
