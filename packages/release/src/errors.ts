export type ReleaseErrorCode =
  | 'BUSY'
  | 'CANCELLED'
  | 'DEPLOY_FAILED'
  | 'NO_FOLDER'
  | 'NO_PORT'
  | 'NO_SUCH_PROCESS'
  | 'NO_SUCH_RELEASE'
  | 'RESTART_FAILED'
  | 'SHUTTING_DOWN'
  | 'STATE_UNREADABLE'
  | 'UNHEALTHY';

/** A refusal or failure whose message is meant for the person deploying. */
export class ReleaseError extends Error {
  override readonly name = 'ReleaseError';

  constructor(
    readonly code: ReleaseErrorCode,
    message: string,
    /** The last lines of the process or hook at fault. */
    readonly output: string[] = [],
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
