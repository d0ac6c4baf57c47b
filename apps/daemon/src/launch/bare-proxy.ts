import { join } from 'node:path';
import { stateHome } from '@cutover/config/locate';
import { writeDurably } from '@cutover/release';
import { DaemonError } from '../errors.js';
import { createStateFolder } from './start.js';

/** Writes the config of a proxy that is set up from flags alone, and resolves with its path. */
export async function configureBareProxy(listen: string, healthPath: string | undefined): Promise<string> {
  const [, host, digits] = /^(?:(.+):)?(\d{1,5})$/.exec(listen) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 65_535)) {
    throw new DaemonError(
      'BAD_HOST',
      `--listen can't be "${listen}". Give a port, or an address such as 0.0.0.0:8080.`,
    );
  }
  const application = `proxy-${port}`;
  const folder = join(stateHome(process.env), application);
  const path = join(folder, 'cutover.config.json');
  await createStateFolder(folder);
  await writeDurably(
    path,
    `${JSON.stringify({ application, external: true, proxy: { host, port, healthPath } }, null, 2)}\n`,
  );
  return path;
}
