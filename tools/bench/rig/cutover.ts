/** Points Cutover at an app that it does not run, as a user would, and resolves with the pids of its workers. */
export async function serveCutover(site, appPort, proxy = {}) {
  site.configure({ external: true, autoRollback: false, processes: undefined, proxy });
  await site.json('switch', String(appPort), '--ensure-daemon');
  return workerPids(site);
}

export async function workerPids(site) {
  return (await site.status()).proxy.workers.map(({ pid }) => pid);
}
