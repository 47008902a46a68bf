import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/*.suite.ts', '**/test-helpers/**'];

// Top to bottom. A layer imports only the layers below it.
const LAYERS = [
  'cli',
  'app',
  'issuer',
  'service',
  'store',
  'database',
  'rules',
  'portable',
  'accounts',
  'tenancy',
  'keys',
  'base',
];
const tag = (layer) => `layer:${layer}`;

/** Nx lets nothing import an app. `apps` names those that a project composes or drives. */
function boundaries(apps = []) {
  const allow = (layer, others) => ({
    sourceTag: tag(layer),
    onlyDependOnLibsWithTags: others.map(tag),
  });
  const depConstraints = [
    ...LAYERS.map((layer, index) => allow(layer, LAYERS.slice(index + 1))),
    allow('browser', ['portable']),
    allow('local-stores', ['database', 'base']),
    allow('infra', ['local-stores', 'service', 'base']),
    allow('outside', ['infra', 'local-stores', 'base']),
    allow('scripts', ['infra', 'local-stores', 'service', 'base']),
  ];
  const allowed = apps.map((app) => `@grantlog/${app}`);
  return { '@nx/enforce-module-boundaries': ['error', { depConstraints, allow: allowed }] };
}

const APP_IMPORTS = {
  'apps/cli': ['authorize', 'token', 'introspection', 'projection', 'tenant-api'],
  'apps/bench': ['e2e/driver'],
  'apps/example': ['cli/first-start'],
  'infra/local': ['cli/first-start'],
};

const DRIVERS = {
  kafkajs: 'libs/event-log',
  redis: 'libs/token-state',
  '@prisma/client': 'libs/database',
};

function driversExcept(owner) {
  const paths = Object.entries(DRIVERS)
    .filter(([, lib]) => lib !== owner)
    .map(([name, lib]) => ({ name, message: `Only ${lib} imports ${name}.` }));
  return { 'no-restricted-imports': ['error', { paths }] };
}

export default defineConfig(
  {
    ignores: [
      '**/dist',
      '.nx',
      '.grantlog',
      'libs/database/src/generated',
      '**/introspection.d.ts',
    ],
  },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    languageOptions: { parserOptions: { project: 'tsconfig.json' } },
    plugins: { '@nx': nx },
    rules: {
      ...boundaries(),
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  {
    files: ['{apps,libs}/**/*.ts'],
    ignores: [...TESTS, 'apps/{e2e,bench}/**'],
    rules: driversExcept(),
  },
  {
    files: ['apps/console/src/**/*.{ts,tsx}'],
    ignores: TESTS,
    languageOptions: { parserOptions: { project: 'apps/console/tsconfig.json' } },
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':matches(JSXIdentifier, Identifier)[name=/^(dangerouslySetInner|inner|outer)HTML$/]',
          message: "Tenants' text stays text.",
        },
      ],
    },
  },
  Object.entries(APP_IMPORTS).map(([project, apps]) => ({
    files: [`${project}/**/*.ts`],
    ignores: TESTS,
    rules: boundaries(apps),
  })),
  Object.values(DRIVERS).map((lib) => ({ files: [`${lib}/**/*.ts`], rules: driversExcept(lib) })),
);
