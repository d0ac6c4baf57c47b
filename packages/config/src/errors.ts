export interface ConfigIssue {
  message: string;
  fix: string;
}

export type ConfigErrorCode = 'CONFIG_INVALID' | 'CONFIG_NOT_FOUND';

/** Everything that is wrong with one config or env file. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';

  constructor(
    readonly path: string,
    readonly issues: ConfigIssue[],
    readonly code: ConfigErrorCode = 'CONFIG_INVALID',
  ) {
    const lines = issues.map(({ message, fix }) => `${message} ${fix}`);
    super(lines.length === 1 ? `${path}: ${lines[0]}` : `${path} has ${lines.length} issues:\n- ${lines.join('\n- ')}`);
  }
}

export function refusal(path: string, message: string, fix: string, code?: ConfigErrorCode): ConfigError {
  return new ConfigError(path, [{ message, fix }], code);
}
