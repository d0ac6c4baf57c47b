import type { ConfigIssue } from './errors.js';
import { isRecord } from './files/document.js';
import { MAX_PLUGINS } from './limits.js';

/** What the plugins of a config add to it. */
export interface PluginSections {
  /** Each top-level key that a plugin claims, with its JSON Schema. */
  sections: { plugin: string; name: string; schema: Record<string, unknown> }[];
  /** One for each plugin that could not be loaded. */
  issues: ConfigIssue[];
}

/** The sound entries of `plugins`. It needs no schema, so that every command can afford it. */
export function listedPlugins(written: unknown): string[] {
  const list: unknown = isRecord(written) ? written.plugins : undefined;
  if (!Array.isArray(list) || list.length > MAX_PLUGINS) return [];
  return list.filter((entry): entry is string => typeof entry === 'string' && /^\P{Cc}+$/u.test(entry));
}
