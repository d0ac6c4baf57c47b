// Preloaded into the daemon. It counts the moments just before and just after each save of the state,
// and kills the daemon at the one that the file named by FUSE gives.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

function tick() {
  if (!fs.existsSync(process.env.FUSE)) return;
  const left = Number(fs.readFileSync(process.env.FUSE, 'utf8')) - 1;
  if (left > 0) return fs.writeFileSync(process.env.FUSE, String(left));
  fs.rmSync(process.env.FUSE);
  process.kill(process.pid, 'SIGKILL');
}

if (process.argv[1]?.endsWith('/daemon.mjs')) {
  const { rename } = fs.promises;
  fs.promises.rename = async (from, to) => {
    if (to.endsWith('/state.json')) tick();
    await rename(from, to);
    if (to.endsWith('/state.json')) tick();
  };
  syncBuiltinESMExports();
}
