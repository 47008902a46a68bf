import { createTheme, type CSSVariablesResolver } from '@mantine/core';

// Each scale is dark enough for white text at 6, and for text on its own 1 at 9 (WCAG 1.4.3).
// prettier-ignore
const colors = {
  indigo: ['#eef2ff', '#e6eaff', '#c7d2fe', '#b4bffd', '#a5b0fc', '#6366f1', '#4f46e5', '#4338ca', '#3730a3', '#3730a3'],
  gray: ['#f8f8fa', '#f1f1f4', '#e6e6eb', '#e0e0e6', '#cfcfd7', '#9d9da8', '#62626d', '#4b4b55', '#33333b', '#33333b'],
  dark: ['#ececf0', '#c9c9d1', '#a6a6b1', '#8f8f9b', '#393941', '#2b2b32', '#232329', '#1b1b20', '#131317', '#0d0d10'],
  red: ['#fef2f2', '#fee7e7', '#fecaca', '#fca5a5', '#f98b8b', '#ef4444', '#c92525', '#b91c1c', '#991b1b', '#8f1a1a'],
  green: ['#ecfdf3', '#dcf7e6', '#bbf0cf', '#86e5ab', '#5ad48c', '#22b562', '#15773f', '#126636', '#14532d', '#145c32'],
  yellow: ['#fffbeb', '#fdf1cf', '#fde68a', '#fcd34d', '#f5c046', '#e09a0b', '#96590a', '#854d0e', '#713f12', '#7a4608'],
  blue: ['#eff6ff', '#e0edfe', '#bfdbfe', '#93c5fd', '#7db5fb', '#3b82f6', '#1f5fdb', '#1d4ed8', '#1e40af', '#1e429f'],
} as const;

export const theme = createTheme({
  colors,
  primaryColor: 'indigo',
  primaryShade: 6,
  black: '#18181d',
  defaultRadius: 'md',
  radius: { sm: '0.3125rem', md: '0.4375rem', lg: '0.75rem' },
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily: 'Inter, ui-sans-serif, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif',
  headings: {
    fontWeight: '600',
    sizes: {
      h1: { fontSize: '1.5rem', lineHeight: '1.3' },
      h2: { fontSize: '0.9375rem', lineHeight: '1.4' },
      h3: { fontSize: '0.875rem', lineHeight: '1.4' },
    },
  },
  // By name, so that the theme pulls no component into the first screen.
  components: {
    Text: { defaultProps: { size: 'sm' } },
    Anchor: { defaultProps: { inherit: true } },
    Paper: { defaultProps: { radius: 'lg' } },
    Badge: { defaultProps: { variant: 'light', radius: 'sm', tt: 'none', fw: 500, fz: 12 } },
    Tooltip: { defaultProps: { fz: 'xs', events: { hover: true, focus: true, touch: false } } },
    InputWrapper: {
      defaultProps: { inputWrapperOrder: ['label', 'input', 'error', 'description'] },
    },
  },
});

export const colorVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--console-canvas': colors.gray[0],
    '--console-line': colors.gray[2],
    '--console-hover': colors.gray[1],
    '--mantine-color-placeholder': '#72727e',
  },
  dark: {
    '--console-canvas': colors.dark[8],
    '--console-line': colors.dark[5],
    '--console-hover': colors.dark[6],
    '--mantine-color-error': colors.red[4],
    '--mantine-color-indigo-light': '#2b2a4f',
    '--mantine-color-gray-light': colors.dark[5],
  },
});
