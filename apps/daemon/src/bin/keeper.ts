import { Keeper } from '../family/keeper.js';
import { StateFolder } from '../family/state-folder.js';

process.exit(await new Keeper(new StateFolder(process.cwd())).run(process.argv[2] === 'adopt'));
