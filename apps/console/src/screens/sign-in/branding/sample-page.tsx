import type { ReactNode } from 'react';
import type { SignInSettings } from '../sign-in.ts';

export interface SampleProps {
  brand: SignInSettings['tenant']['branding'] & { name: string };
  offers: { reset: boolean; signUp: boolean; passkey: boolean };
}

const LETTERS = new Intl.Segmenter();

/** The console loads nothing from another host, so this stands where the logo will. */
function logoOutline(width: number): string {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="48"><rect x="1" y="1" width="${width - 2}" height="46" rx="11" fill="none" stroke="#858c99" stroke-dasharray="4 3"/><text x="50%" y="29" text-anchor="middle" font-family="sans-serif" font-size="14" fill="#747c8a">Logo</text></svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

function Masthead({ name, logoUrl, logoOnly }: SampleProps['brand']): ReactNode {
  if (logoUrl && logoOnly)
    return (
      <header>
        <img className="alone" src={logoOutline(160)} alt={name} />
      </header>
    );
  const [first] = LETTERS.segment(name.trim());
  return (
    <header>
      {logoUrl ? (
        <img src={logoOutline(48)} alt="" />
      ) : (
        <span className="initial">{first?.segment.toUpperCase()}</span>
      )}
      <bdi>{name}</bdi>
    </header>
  );
}

/** The elements of the real sign-in page. A test compares the two, in words and in looks. */
export function SamplePage({ brand, offers }: SampleProps): ReactNode {
  return (
    <div className="body">
      <Masthead {...brand} />
      <main>
        <h1>Sign in</h1>
        <p className="quiet">to manage your account</p>
        <div className="field">
          <label>Email or username</label>
          <input readOnly />
        </div>
        <div className="field">
          <label>Password</label>
          <input readOnly />
        </div>
        {offers.reset && (
          <p className="aside">
            <a>
              <u>Forgot password?</u>
            </a>
          </p>
        )}
        <div className="actions">
          <button className="primary">Sign in</button>
        </div>
        {offers.passkey && (
          <>
            <p className="divider">or</p>
            <div className="actions">
              <button>Sign in with a passkey</button>
            </div>
          </>
        )}
        {offers.signUp && (
          <p className="footnote">
            No account yet?{' '}
            <a>
              <u>Sign up</u>
            </a>
          </p>
        )}
      </main>
      <footer>
        {brand.supportUrl && <a>Help</a>}
        {brand.termsUrl && <a>Terms</a>}
        {brand.privacyUrl && <a>Privacy</a>}
      </footer>
    </div>
  );
}
