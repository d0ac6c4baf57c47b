import { adminToken } from '../admin.js';
import { resolveWebhooks } from '../alerts.js';
import type { Config, Environment } from '../config.js';
import { unsetVariableFindings } from '../templates/checks.js';
import { toConfigError } from '../validation/findings.js';

/** Throws if `env` lacks a variable that a `{{env.NAME}}` needs. `loadConfig` has checked all other templates. */
export function checkTemplates(config: Config, env: Environment): void {
  const findings = unsetVariableFindings(config, env);
  if (findings.length > 0) throw toConfigError(config.path, findings);
  adminToken(config, env);
  resolveWebhooks(config, env);
}
