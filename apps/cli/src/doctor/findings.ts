import { problem, type Verdict } from '@grantlog/service';

export { ok, problem, warning, type Verdict } from '@grantlog/service';

/** Prints each finding as it is made, and counts the problems. */
export class Findings {
  problems = 0;

  add(subject: string, { level, text }: Verdict): void {
    if (level === 'problem') this.problems += 1;
    console.log(`${level.padEnd(8)}${subject}: ${text.replace(/\p{Cc}/gu, '\uFFFD')}`);
  }

  /** A check that throws has found a problem, which `fix` follows. False if there was one. */
  check(subject: string, run: () => Promise<Verdict>, fix?: string): Promise<boolean> {
    return this.checkEach(subject, async () => [await run()], fix);
  }

  /** For a check that can find several things. */
  async checkEach(subject: string, run: () => Promise<Verdict[]>, fix?: string): Promise<boolean> {
    const verdicts = await run().catch((error: unknown) => {
      const message = error instanceof Error ? error.message : String(error);
      const saysFix = /\. (Set|Use|Give|Run) |: set /.test(message);
      return [problem(fix && !saysFix ? `${message.replace(/\.$/, '')}. ${fix}` : message)];
    });
    for (const verdict of verdicts) this.add(subject, verdict);
    return verdicts.every(({ level }) => level !== 'problem');
  }
}
