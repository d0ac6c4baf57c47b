import type { Config, HookName } from '@cutover/config';
import type { CallOptions, CommandName, Params, Result, SwitchResult } from '@cutover/protocol/client';

/** A plugin's default export. It only declares: it is run again in every process that needs the plugin. */
export type Recipe = (cutover: RecipeApi) => void | Promise<void>;

export interface RecipeApi {
  /** Adds a command, such as `tarball deploy`. */
  command<const Flags extends RecipeFlags, const Arg extends string = never, Outcome = unknown>(
    name: string,
    command: RecipeCommand<Flags, Arg, Outcome>,
  ): void;
  /** Claims a top-level key of the config, checked by this JSON Schema. Returns the way to read it. */
  section<Settings>(name: string, schema: Record<string, unknown>): (config: Config) => Settings | undefined;
  /** Runs at that step of every deploy, after the config's own hook. Throwing fails the hook. */
  hook(name: Exclude<HookName, 'migrate'>, run: (context: RecipeHookContext) => unknown): void;
}

export interface RecipeCommand<Flags extends RecipeFlags, Arg extends string, Outcome> {
  summary: string;
  /** `--config`, `--instance` and `--json` come by themselves. */
  flags?: Flags;
  /** The required arguments in their order, each with its help. */
  args?: Record<Arg, string>;
  /** What it returns is what `--json` prints. */
  run(context: RecipeCommandContext<Flags, Arg>): Outcome | Promise<Outcome>;
  /** The result for people. Default: its JSON. */
  describe?(outcome: Outcome): string;
}

export type RecipeFlags = Record<string, RecipeFlag>;

export type RecipeFlag = { summary: string } & (
  | { type: 'boolean' }
  | { type: 'string'; required?: boolean; default?: string; options?: readonly string[] }
  | { type: 'integer'; required?: boolean; default?: number }
);

type ValueOf<Flag extends RecipeFlag> = Flag['type'] extends 'boolean'
  ? boolean
  : | (Flag['type'] extends 'integer' ? number : string)
    | (Flag extends { required: true } | { default: unknown } ? never : undefined);

export interface RecipeContext {
  /** Shows a step to whoever deploys. */
  progress: (message: string) => void;
  /** Runs a program with no shell, and resolves with its stdout. A failure quotes its last lines. */
  exec: (program: string, args: string[], options?: ExecOptions) => Promise<string>;
  /** Sends any control command to the daemon. */
  call: <Name extends CommandName>(
    command: Name,
    params: Params<Name>,
    options?: CallOptions<Name>,
  ) => Promise<Result<Name>>;
}

export interface ExecOptions {
  cwd?: string;
  /** Added to this process's environment. */
  env?: Record<string, string>;
  /** Keeps its output out of the progress. */
  quiet?: boolean;
}

export interface RecipeCommandContext<Flags extends RecipeFlags, Arg extends string> extends RecipeContext {
  flags: { [Name in keyof Flags]: ValueOf<Flags[Name]> };
  args: Record<Arg, string>;
  /** Aborts at Ctrl-C. `exec` and `deploy` obey it by themselves. */
  signal: AbortSignal;
  loadConfig: () => Promise<Config>;
  /** Makes a new folder, has `fill` fill it, and removes it again if that fails. */
  prepareRelease: (
    release: { releaseId: string; /** Default: `releases` in the state folder. */ root?: string },
    fill: (releasePath: string) => unknown,
  ) => Promise<PreparedRelease>;
  /** Deploys as `cutover deploy --ensure-daemon` does, with its steps on show. */
  deploy: (release: Params<'deploy'>) => Promise<SwitchResult>;
}

export interface PreparedRelease {
  releaseId: string;
  releasePath: string;
}

export interface RecipeHookContext extends RecipeContext {
  config: Config;
  kind: 'deploy' | 'rollback' | 'promote';
  release: PreparedRelease & { revision: string };
  previousReleaseId: string | null;
  /** Why the deploy failed, in `onFailure`. */
  error: string | null;
}
