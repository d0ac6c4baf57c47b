import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

/** Starts a program. `done` resolves with all that it printed; `output` holds what it has so far. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...output }));
  });
  return { child, output, done };
}

/** Resolves with stdout, and rejects unless the program succeeds. */
export async function succeed(program, args, options = {}) {
  const { code, stdout, stderr } = await start(program, args, options).done;
  if (code !== 0) throw new Error(`${[program, ...args].join(' ')} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** A zombie counts as dead. The main thread of a dying process shows as one before its other threads have ended. */
export function isRunning(pid) {
  return /^(State:\s+[^ZX\s]|Threads:\s+([2-9]|\d\d))/m.test(readProc(pid, 'status'));
}

/** The processes that inherited this variable, and so were started by whoever set it. */
export function processesWith(variable) {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && readProc(name, 'environ').split('\0').includes(variable))
    .filter(isRunning)
    .map((name) => ({ pid: Number(name), command: readProc(name, 'cmdline').replaceAll('\0', ' ').trim() }));
}

export function signal(pid, name) {
  try {
    process.kill(pid, name);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** Resolves when they are dead. All are frozen first, so that none replaces another. */
export async function kill(...pids) {
  for (const name of ['SIGSTOP', 'SIGKILL']) for (const pid of pids) signal(pid, name);
  await until(() => !pids.some(isRunning), `${pids.join(', ')} to die`);
}

/** Resolves with the condition's first truthy value. */
export async function until(condition, what = String(condition), timeoutMs = 30_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await delay(10)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Waited ${timeoutMs} ms for ${what}`);
}

export function readProc(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}
