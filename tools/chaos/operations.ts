import { setTimeout as delay } from 'node:timers/promises';
import { accepts } from '../kit/ports.ts';
import { kill, until } from '../kit/processes.ts';
import { web, worker } from '../kit/site.ts';

export const PROCESSES = [
  worker('cache', { policy: 'service' }),
  worker('cron', { policy: 'singleton' }),
  worker('jobs'),
  web(),
];

/** A pause has an upgrade in its middle, which takes its time on a busy machine. */
export const CONFIG = { proxy: { holdTimeoutMs: '25s' }, processes: PROCESSES };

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
    const isExit = ({ at, data }) => data.pid === pid && Date.parse(at) >= began;
    await until(async () => (await site.events('process exited')).some(isExit), 'the exit');
    model.appKills.push({ began, ended: Date.now() });
  },

  /** The standby hides it from every GET until it is rolled back. */
  async 'release turns sick'({ site, model }) {
    const id = `good-${++model.releases}`;
    await deployWith(site, { autoRollback: { windowMs: '10m', checkEveryMs: 50 } }, () => site.deploy(id));
    site.write(`${id}/unhealthy`);
    await site.untilState(model.active, 'active');
  },

  async 'rollback to a standby'({ site, model }) {
    const id = `good-${++model.releases}`;
    await deployWith(site, { standby: true }, () => site.deploy(id));
    await site.json('rollback');
    model.previous = id;
  },

  async canary({ site, model, random, disturb }) {
    const id = `good-${++model.releases}`;
    await site.deploy(id, undefined, '--canary', String(Math.floor(random() * 101)));
    await disturb();
    const verb = random() < 0.5 ? 'promote' : 'abort';
    await site.json(verb);
    if (verb === 'promote') model.activate(id);
  },

  async pause({ site, disturb }) {
    await site.json('pause');
    await disturb();
    await site.json('resume');
  },

  async migration({ site, model, disturb }) {
    const id = `good-${++model.releases}`;
    const migrate = 'touch begun; until [ -e go ]; do sleep 0.02; done';
    const deploying = deployWith(site, { hooks: { migrate } }, () => site.deploy(id));
    await until(() => site.list(id).includes('begun'), 'the migration');
    await disturb(['kill daemon']);
    site.write(`${id}/go`);
    await deploying;
    model.activate(id);
  },

  async 'scale and roll'({ site, model }) {
    const id = `good-${++model.releases}`;
    await site.json('scale', 'web', '2');
    const processes = PROCESSES.map((each) =>
      each.id === 'web' ? { ...each, replicas: 2, rolling: { batch: 1 } } : each,
    );
    await deployWith(site, { processes }, () => site.deploy(id));
    await site.json('scale', 'web', '1');
    model.activate(id);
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
export const CALM = Object.keys(OPERATIONS).filter((name) => !/upgrade|kill (daemon|keeper)/.test(name));

async function deployWith(site, settings, deploy) {
  site.configure({ ...CONFIG, ...settings });
  await deploy();
  site.configure(CONFIG);
}

function expectFailure({ code, stderr }) {
  if (code !== 1 || !/failed|cancelled/.test(stderr)) throw new Error(`A bad deploy ended with ${code}: ${stderr}`);
}
