import type { ReactNode } from 'react';
import { Link } from 'wouter';
import classes from './frame.module.css';
import type { Screen } from './screens.ts';

interface Props {
  screens: readonly Screen[];
  current: Screen | undefined;
  onChoose: () => void;
}

export function MainMenu({ screens, current, onChoose }: Props): ReactNode {
  const listed = screens.filter(({ section }) => section !== 'hidden');
  return (
    <nav aria-label="Main" className={classes.menu}>
      {[...Map.groupBy(listed, ({ section }) => section)].map(([section, members]) => (
        <div key={section}>
          {section && <div className={classes.section}>{section}</div>}
          <ul>
            {members.map((screen) => (
              <li key={screen.path}>
                <Link
                  href={screen.path}
                  className={classes.item}
                  aria-current={screen === current ? 'page' : undefined}
                  onClick={onChoose}
                >
                  <screen.icon size={16} />
                  {screen.label}
                </Link>
              </li>
            ))}
          </ul>
        </div>
      ))}
    </nav>
  );
}
