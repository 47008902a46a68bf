import '@mantine/core/styles.css';
import './frame/base.css';
import { MantineProvider } from '@mantine/core';
import { createRoot } from 'react-dom/client';
import { Provider } from 'urql';
import { client } from './api/client.ts';
import { CrashBoundary } from './frame/crash-boundary.tsx';
import { colorVariables, theme } from './frame/theme.ts';
import { ConsoleRouter } from './navigation/router.tsx';
import { handBack, isCallback } from './screens/connect/try-it/callback.ts';
import { openConsole } from './session/entrance.ts';
import { Session } from './session/session.tsx';

const nonce = document.querySelector<HTMLElement>('meta[property=csp-nonce]')?.nonce ?? '';
// Where the scroll lock of Mantine's dialogs looks for the nonce of its style element.
Object.assign(globalThis, { __webpack_nonce__: nonce });

function showConsole(): void {
  void openConsole();
  createRoot(document.getElementById('console') ?? document.body).render(
    <MantineProvider
      theme={theme}
      cssVariablesResolver={colorVariables}
      defaultColorScheme="auto"
      getStyleNonce={() => nonce}
    >
      <CrashBoundary standalone>
        <Provider value={client}>
          <ConsoleRouter>
            <Session />
          </ConsoleRouter>
        </Provider>
      </CrashBoundary>
    </MantineProvider>,
  );
}

if (isCallback()) handBack();
else showConsole();
