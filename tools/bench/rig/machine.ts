import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cpus, release, totalmem } from 'node:os';
import { readProc } from '../../kit/processes.ts';
import { findProgram } from '../../kit/requirements.ts';
import { ROOT } from '../../kit/site.ts';

/** The first and last that this process may use, which are the least likely to be threads of one core. */
export function twoCores() {
  const allowed = /^Cpus_allowed_list:\s+(.*)/m.exec(readProc('self', 'status'))[1].match(/\d+/g);
  if (allowed.length < 2) throw new Error('The benchmark needs two cores: one for the proxy, one for its load.');
  return { load: allowed[0], proxy: allowed.at(-1) };
}

/** With all its threads. What it starts later inherits the core. */
export function pin(pid, core) {
  execFileSync('taskset', ['--all-tasks', '--cpu-list', '--pid', core, String(pid)]);
}

export function ticksOf(core) {
  const line = new RegExp(`^cpu${core} (.*)`, 'm').exec(readFileSync('/proc/stat', 'utf8'))[1];
  const [user, nice, system, idle, iowait, irq, softirq, steal] = line.split(' ').map(Number);
  return { busy: user + nice + system + irq + softirq + steal, idle: idle + iowait };
}

/** Node raises its soft limit to the hard one, and its children inherit that. */
export function descriptorLimit() {
  return Number(/^Max open files\s+(\d+)/m.exec(readProc('self', 'limits'))[1]);
}

export function describeMachine() {
  const commit = spawnSync('git', ['describe', '--always', '--dirty'], { cwd: ROOT, encoding: 'utf8' }).stdout?.trim();
  const hardware = `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${hardware}, Linux ${release()}, Node ${process.versions.node}, Cutover ${commit || 'outside git'}`;
}

export function versionOf(program, flag) {
  const { stdout, stderr } = spawnSync(findProgram(program), [flag], { encoding: 'utf8' });
  return /\d+\.\d+\.\d+/.exec(stdout + stderr)?.[0] ?? 'of unknown version';
}
