import { succeed } from '../../kit/processes.ts';
import { median } from '../../kit/resources.ts';
import { fixed, verdict, withSpread } from '../rig/print.ts';
import { running } from './app.ts';

export async function measureDeployTime(createSite, { rounds }) {
  const lines = [];
  for (const format of ['json', 'mjs']) {
    const site = await createSite(running('minimal-app.mjs'));
    if (format === 'mjs') {
      site.write('cutover.config.mjs', `export default ${site.read('cutover.config.json')};\n`);
      site.remove('cutover.config.json');
    }
    const { bare, deploys } = await alternate(site, rounds);
    const ratio = median(deploys) / median(bare);
    const target = `A deploy with cutover.config.${format} takes at most`;
    lines.push(
      verdict(
        ratio <= 4,
        `${target} 4 times a bare Node`,
        `${fixed(ratio, 2)} times: ${withSpread(deploys)} ms against ${withSpread(bare)} ms`,
      ),
      verdict(ratio <= 3, `${target} 3 times, as a stretch`, `${fixed(ratio, 2)} times`),
    );
  }
  return lines;
}

/** The first deploy starts the daemon, and is not counted. */
async function alternate(site, rounds) {
  const timeNode = async (args) => {
    const began = performance.now();
    await succeed(process.execPath, args, { cwd: site.directory, env: site.env });
    return performance.now() - began;
  };
  const [bare, deploys] = [[], []];
  await site.deploy('v0');
  for (let round = 1; round <= rounds; round++) {
    bare.push(await timeNode(['-e', "require('node:http')"]));
    deploys.push(await timeNode([site.cli, ...site.deployArgs(`v${round}`)]));
    await site.untilState(`v${round - 1}`, 'stopped');
  }
  return { bare, deploys };
}
