type Rgb = readonly number[];

const DEFAULT_COLOR = '#2f55d4';
// WCAG 2.2 §1.4.3
const TEXT_CONTRAST = 4.5;
const BLACK = '#000000';
const WHITE = '#ffffff';

/** Of the backgrounds in each scheme, the one nearest to its text. */
export const SURFACES = { light: '#f3f4f7', dark: '#262a33' };

export interface Palette {
  /** The tenant's colour as it is, and the text that goes on it. */
  brand: string;
  onBrand: string;
  /** The tenant's colour, darkened or lightened until it can be read as text. */
  onLight: string;
  onDark: string;
}

const parse = (hex: string): Rgb => [...Buffer.from(hex.slice(1), 'hex')];
const format = (rgb: Rgb): string => `#${Buffer.from(rgb.map(Math.round)).toString('hex')}`;

function luminance(hex: string): number {
  const [red = 0, green = 0, blue = 0] = parse(hex)
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export function contrast(one: string, other: string): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function readableOn(surface: string, color: string, limit: 0 | 255): string {
  for (let step = 0; ; step += 1) {
    const shade = format(parse(color).map((channel) => channel + ((limit - channel) * step) / 20));
    if (contrast(shade, surface) >= TEXT_CONTRAST) return shade;
  }
}

/** Only a hex colour gets into the style sheet. */
export function paletteOf(color = DEFAULT_COLOR): Palette {
  const brand = /^#[0-9a-f]{6}$/i.test(color) ? color : DEFAULT_COLOR;
  return {
    brand,
    onBrand: contrast(brand, WHITE) >= TEXT_CONTRAST ? WHITE : BLACK,
    onLight: readableOn(SURFACES.light, brand, 0),
    onDark: readableOn(SURFACES.dark, brand, 255),
  };
}
