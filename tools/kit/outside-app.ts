import { accepts, freePort } from './ports.ts';
import { start, until } from './processes.ts';
import { appPath } from './site.ts';

/** An app that Cutover does not run. It ends with the site. */
export async function startOutsideApp(site, name) {
  const port = await freePort();
  const { child } = start(process.execPath, [appPath('web.mjs')], {
    cwd: site.release(name),
    env: { ...site.env, PORT: port },
  });
  await until(() => accepts(port), `${name} to listen`);
  return { port: String(port), id: `port-${port}`, pid: child.pid };
}
