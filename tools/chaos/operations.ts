import { setTimeout as delay } from 'node:timers/promises';
import { accepts } from '../kit/ports.ts';
import { kill, until } from '../kit/processes.ts';

/** Each does one thing to the site, and updates `model` with what must be true afterwards. */
export const OPERATIONS = {
  async deploy({ site, model }) {
    const id = `good-${++model.releases}`;
    await site.deploy(id);
    model.activate(id);
  },

  async 'bad deploy'({ site, model }) {
    expectFailure(await site.tryDeploy(`bad-${++model.releases}`, { exitCode: 1 }));
  },

  /** It answers everything but its health check, so any traffic that it got would show. */
  async 'unhealthy deploy'({ site, model }) {
    const id = `bad-${++model.releases}`;
    const { child, done } = site.start(site.deployArgs(id, { ping: { status: 500 } }));
    const port = await until(async () => (await site.releaseStatus(id))?.ports.web, `${id} to begin`);
    await until(() => accepts(port), `${id} to listen`);
    child.kill('SIGINT');
    expectFailure(await done);
  },

  async rollback(context) {
    if (!context.model.previous) return OPERATIONS.deploy(context);
    await context.site.json('rollback');
    context.model.activate(context.model.previous);
  },

  async restart({ site }) {
    await site.json('restart', '--process', 'web');
  },

  async 'kill app'({ site, model }) {
    const { pid } = await site.serving();
    const began = Date.now();
    await kill(pid);
    await until(async () => (await site.events('process exited')).some(({ data }) => data.pid === pid), 'the exit');
    model.appKills.push({ began, ended: Date.now() });
  },

  async upgrade({ site, builds }) {
    site.cli = builds.reverse()[0];
    const { upgraded } = await site.json('upgrade');
    if (!upgraded) throw new Error('The upgrade did nothing.');
  },

  async 'kill daemon'({ site }) {
    await site.killDaemon();
  },

  async 'kill keeper'({ site }) {
    await kill((await site.status()).daemon.keeperPid);
  },

  async 'kill daemon in a deploy'({ site, model, random }) {
    const id = `good-${++model.releases}`;
    const deploying = site.tryDeploy(id);
    await until(() => site.releaseStatus(id), `${id} to begin`);
    await delay(random() * 500);
    await site.killDaemon();
    if ((await deploying).code === 0) model.activate(id);
  },
};

/** These leave the daemon and the worker alone, so that a leak in either has time to show. */
export const CALM = ['deploy', 'bad deploy', 'unhealthy deploy', 'rollback', 'restart', 'kill app'];

function expectFailure({ code, stderr }) {
  if (code !== 1 || !/failed|cancelled/.test(stderr)) throw new Error(`A bad deploy ended with ${code}: ${stderr}`);
}
