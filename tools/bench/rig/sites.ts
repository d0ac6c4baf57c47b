import { fileURLToPath } from 'node:url';
import { accepts } from '../../kit/ports.ts';
import { start, until } from '../../kit/processes.ts';
import { Site } from '../../kit/site.ts';

const sites = new Set();
let interrupted = false;

// Cutover detaches from the terminal, so Ctrl-C alone would leave it running.
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(name, async () => {
    interrupted = true;
    await destroyAll();
    process.exit(130);
  });
}

export const programPath = (name) => fileURLToPath(new URL(`../programs/${name}`, import.meta.url));

/** The sites that `work` creates are cleared away, with their processes, however it ends. */
export async function withSites(work) {
  try {
    return await work(async (config = null) => {
      const site = await Site.create(config);
      sites.add(site);
      return site;
    });
  } finally {
    await destroyAll();
    if (interrupted) process.exit(130);
  }
}

/** Resolves with its pid once it listens. It ends with the site. */
export async function serve(site, port, [program, ...args], env = {}) {
  const { child, output } = start(program, args.map(String), { cwd: site.directory, env: { ...site.env, ...env } });
  await until(async () => child.exitCode !== null || (await accepts(port)), `${program} to listen`);
  if (child.exitCode !== null) throw new Error(`${program} did not start:\n${output.stderr}`);
  return child.pid;
}

async function destroyAll() {
  for (const site of sites) {
    await site.destroy();
    sites.delete(site);
  }
}
