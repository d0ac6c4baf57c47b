import { rename, rm, symlink } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';

/** @type {import('cutover').Recipe} */
export default (cutover) => {
  const settingsOf = cutover.section('tarball', {
    type: 'object',
    default: {},
    properties: {
      build: { type: 'string', description: 'A shell command that builds the unpacked release.' },
      link: { type: 'string', default: 'current', description: 'A link to the active release.' },
    },
  });

  cutover.command('tarball deploy', {
    summary: 'Unpack a tarball into a new release, build it and deploy it.',
    args: { file: 'The tarball. Its name becomes the release id.' },
    flags: { 'skip-build': { type: 'boolean', summary: 'Deploy it as it is.' } },
    async run({ args, flags, loadConfig, prepareRelease, progress, exec, deploy, call }) {
      const { build } = settingsOf(await loadConfig());
      const releaseId = basename(args.file).replace(/\.(tgz|tar(\.\w+)?)$/, '');
      const release = await prepareRelease({ releaseId }, async (folder) => {
        progress(`Unpacking ${args.file}`);
        await exec('tar', ['-xf', resolve(args.file)], { cwd: folder });
        if (build && !flags['skip-build']) await exec('sh', ['-c', build], { cwd: folder });
      });
      const result = await deploy(release);
      const { proxy } = await call('status', {});
      return { ...result, port: proxy.port };
    },
    describe: ({ activeReleaseId, port }) => `${activeReleaseId} is live on port ${port}.`,
  });

  cutover.hook('afterSwitch', async ({ config, release }) => {
    const link = resolve(dirname(config.path), settingsOf(config).link);
    await rm(`${link}.new`, { force: true });
    await symlink(release.releasePath, `${link}.new`);
    await rename(`${link}.new`, link);
  });
};
