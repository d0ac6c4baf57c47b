/**
 * A command that failed. The client's own codes are `NO_DAEMON`, `FORBIDDEN`, `CONNECTION_LOST` and
 * `TIMEOUT`; any other is the daemon's.
 */
export class ControlError extends Error {
  override readonly name = 'ControlError';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
