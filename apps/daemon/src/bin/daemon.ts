import { runDaemon } from '../daemon/run-daemon.js';
import { type Runtime, StateFolder } from '../family/state-folder.js';

process.exit(await runDaemon(new StateFolder(process.cwd()), JSON.parse(process.argv[2] ?? '') as Runtime));
