import { web } from '../../kit/site.ts';
import { programPath } from '../rig/sites.ts';

/** The part of a config that runs one of the benchmark's programs as the app. */
export const running = (program) => ({ processes: [web({ command: [process.execPath, programPath(program)] })] });
