import { dirname, resolve } from 'node:path';
import { checkTemplates, type HookName, type ProcessConfig, restartOnlyChanges } from '@cutover/config';
import type { CallContext, Params, SwitchResult } from '@cutover/protocol';
import {
  identifyRelease,
  type ProcessRequest,
  ReleaseError,
  type ReleaseIdentity,
  type ReleaseRequest,
  requireFolder,
} from '@cutover/release';
import { DaemonError, messageOf } from '../../errors.js';
import { usableNode } from '../../family/spawn.js';
import { type Configuration, readConfiguration } from '../../plugins/configuration.js';
import type { Assembly } from '../assembly.js';

export async function deploy(
  assembly: Assembly,
  params: Params<'deploy'>,
  context: CallContext<'deploy'>,
): Promise<SwitchResult> {
  const configPath = params.configPath ?? assembly.configInForce().path;
  // A link such as `current` may point elsewhere by the time it is this deploy's turn.
  const identity = await identifyRelease({ ...params, releasePath: resolve(dirname(configPath), params.releasePath) });
  const switched = assembly.engine.deploy({
    id: params.operationId,
    signal: context.cancelled,
    onProgress: context.stream,
    watchSingletonsMs: 250,
    prepare: async (signal) => describeRelease(assembly, identity, await readConfig(assembly, configPath, signal)),
  });
  return conclude(assembly, switched, []);
}

export function rollback(
  assembly: Assembly,
  params: Params<'rollback'>,
  context: CallContext<'rollback'>,
): Promise<SwitchResult> {
  const { engine } = assembly;
  const warnings: string[] = [];
  const switched = engine.rollback({
    releaseId: params.releaseId,
    id: params.operationId,
    signal: context.cancelled,
    onProgress: context.stream,
    async prepare(release, signal) {
      const { releaseId, releasePath, revision } = release;
      const stillRuns = engine.overview.releases.some(
        (each) => each.releaseId === releaseId && each.state === 'draining',
      );
      if (!stillRuns) await requireFolder(releasePath);
      try {
        const config = await readConfig(assembly, params.configPath ?? assembly.configInForce().path, signal);
        return await describeRelease(assembly, { releaseId, releasePath, revision }, config);
      } catch (error) {
        signal.throwIfAborted();
        // The config may be the very thing that the bad release broke.
        warnings.push(`${releaseId} runs with the config that it was deployed with. ${messageOf(error)}`);
        return release;
      }
    },
  });
  return conclude(assembly, switched, warnings);
}

async function readConfig({ boot, runtime }: Assembly, path: string, signal: AbortSignal): Promise<Configuration> {
  process.execPath = usableNode(runtime.node);
  const { config, plugins } = await readConfiguration(path, { scripts: runtime.directory, signal });
  const changed = restartOnlyChanges(boot.config, config);
  if (changed.length > 0) {
    const fix = 'Put that back, or run "cutover shutdown" and deploy with --ensure-daemon.';
    throw new DaemonError(
      'NEEDS_RESTART',
      `A change of ${changed.join(' and ')} needs a new daemon. Nothing was started. ${fix}`,
    );
  }
  checkTemplates(config, process.env);
  return { config, plugins };
}

async function describeRelease(
  assembly: Assembly,
  identity: ReleaseIdentity,
  { config, plugins }: Configuration,
): Promise<ReleaseRequest> {
  const { definitions, engine, boot } = assembly;
  const { upstreamHost, drainTimeoutMs } = config.proxy;
  const listening = { ...config, proxy: { ...config.proxy, port: boot.port } };
  await definitions.keepOnly(engine.overview.definitions);
  const definition = await definitions.add({ config: listening, env: { ...process.env }, envFiles: {}, plugins });
  const hooks = [...new Set([...(Object.keys(config.hooks) as HookName[]), ...plugins.flatMap((each) => each.hooks)])];
  return {
    ...identity,
    host: upstreamHost,
    processes: config.processes.map(describeProcess),
    settings: { definition, hooks, drainTimeoutMs, retention: config.releaseRetention },
  };
}

function describeProcess(process: ProcessConfig): ProcessRequest {
  const { id, policy, deployStrategy, replicas, port, health, nonBlockingDrain } = process;
  const role = policy === 'service' && deployStrategy === 'handoff' ? 'handoff' : policy;
  const watched = health !== false && health.liveness !== false;
  return { id, role, replicas, ...(port && { port }), checked: health !== false, watched, nonBlockingDrain };
}

async function conclude(
  assembly: Assembly,
  switched: Promise<Required<SwitchResult>>,
  more: string[],
): Promise<SwitchResult> {
  const { warnings: own, ...result } = await switched.catch(quoteOutput);
  rememberConfig(assembly);
  const warnings = [...more, ...own];
  return warnings.length > 0 ? { ...result, warnings } : result;
}

function quoteOutput(error: unknown): never {
  if (!(error instanceof ReleaseError) || error.output.length === 0) throw error;
  throw new DaemonError(
    error.code,
    `${error.message}\n\nLast output:\n${error.output.map((line) => `  ${line}`).join('\n')}`,
  );
}

/** Commands find this daemon by that path should the config break, and a start falls back on it. */
function rememberConfig({ folder, boot, configInForce }: Assembly): void {
  const inForce = configInForce();
  const config = { ...inForce, proxy: { ...inForce.proxy, port: boot.config.proxy.port } };
  if (JSON.stringify(config) === JSON.stringify(boot.config) || restartOnlyChanges(boot.config, config).length > 0)
    return;
  try {
    folder.write('boot', { ...boot, config });
    boot.config = config;
  } catch {
    // The deploy has succeeded all the same.
  }
}
