import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import classes from './connect.module.css';

const STEPS = ['Kind of app', 'Details', 'Code'] as const;

export function Progress({ at }: { at: (typeof STEPS)[number] }): ReactNode {
  return (
    <ol className={classes.steps} aria-label="Steps">
      {STEPS.map((step, index) => (
        <li key={step} aria-current={step === at ? 'step' : undefined}>
          <span aria-hidden>{index < STEPS.indexOf(at) ? <Check size={14} /> : index + 1}</span>
          {step}
        </li>
      ))}
    </ol>
  );
}
