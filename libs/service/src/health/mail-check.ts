import type { Database } from '@grantlog/database';
import { mailBacklog } from '@grantlog/directory';
import { counted, ok, problem, warning, type Verdict } from './verdict.ts';

const PATIENCE_SECONDS = 60;

/** A tenant's own server, a recipient or an hourly limit is not the operator's to put right. */
export async function checkMail(database: Database): Promise<Verdict> {
  const backlog = await mailBacklog(database);
  if (!backlog?.pending) return ok('no message is waiting');
  const { pending, held, underWay, overdueSeconds, failingOperator, operatorError } = backlog;
  if (failingOperator > 0) {
    return problem(
      `${counted(failingOperator)} waiting, because: ${operatorError}. Check GRANTLOG_SMTP_URL on the projection, and read its log`,
    );
  }
  const late = overdueSeconds > PATIENCE_SECONDS;
  if (late && underWay === 0) {
    return problem(
      `${counted(pending)} waiting, and nothing sends them. Start the projection, or read its log`,
    );
  }
  if (late) return warning(`${counted(pending)} waiting, some for over a minute`);
  if (held === 0) return ok(`${counted(pending)} being sent`);
  return warning(
    `${counted(held)} waiting for a tenant's own server, a recipient or an hourly limit. Each tenant's mailMessages says which`,
  );
}
