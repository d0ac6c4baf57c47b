// Cutover's proxy beside others. Prints Markdown: npm run bench -- --work get --proxies cutover,nginx --profile
import { readFlags } from '../rig/flags.ts';
import { descriptorLimit, pin, twoCores } from '../rig/machine.ts';
import { roomFor } from '../rig/servers.ts';
import { compare } from './compare.ts';
import { reportProfiles } from './profiler.ts';
import { PROXIES } from './proxies.ts';
import { detailTable, introduction, summaryTable, valuesOf } from './report.ts';
import { verdicts } from './targets.ts';
import { WORK } from './work.ts';

const flags = readFlags({
  work: Object.keys(WORK),
  proxies: Object.assign(
    Object.keys(PROXIES).filter((name) => !PROXIES[name].extra),
    { others: Object.keys(PROXIES).filter((name) => PROXIES[name].extra) },
  ),
  rounds: 3,
  seconds: 2,
  profile: false,
});
const descriptors = 2 * roomFor(Math.max(...flags.work.map((name) => WORK[name].connections))) + 100;
if (descriptorLimit() < descriptors) {
  throw new Error(`This needs "ulimit -n ${descriptors}". Raise the limit, or choose fewer connections with --work.`);
}

const print = (block) => console.log(`${block}\n`);
const cores = twoCores();
print(introduction(flags));
pin(process.pid, cores.load);

const resultsByWork = {};
for (const name of flags.work) {
  print(`### ${WORK[name].title}`);
  resultsByWork[name] = await compare(WORK[name], flags, cores);
  print(detailTable(resultsByWork[name]));
  for (const [proxy, rounds] of Object.entries(resultsByWork[name])) {
    if (rounds[0].profile) print(reportProfiles(`${proxy}-${name}`, valuesOf(rounds, 'profile')));
  }
}

if (flags.proxies.includes('nginx') && flags.work.length > 1) {
  print(`### Requests a second, as a ratio to nginx\n\n${summaryTable(resultsByWork, flags.proxies)}`);
}
const lines = flags.work.flatMap((name) => verdicts(name, resultsByWork[name]));
if (lines.length > 0) console.log(`### Targets\n\n${lines.join('\n')}`);
