/** Which factors a user has, with nothing secret. */
export interface FactorSummary {
  totp: boolean;
  /** One relying party id for each passkey. */
  passkeyHosts: string[];
  /** How many are unused. */
  recoveryCodes: number;
  /** Changes whenever a factor is added or removed. */
  stamp: string;
}
