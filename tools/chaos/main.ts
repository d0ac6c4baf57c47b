import { parseArgs } from 'node:util';
import { median } from '../kit/resources.ts';
import { runChaos } from './chaos.ts';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '500' },
    calm: { type: 'boolean' },
  },
});
const { samples, violations, ...totals } = await runChaos({
  seed: Number(values.seed),
  count: Number(values.count),
  calm: values.calm,
  onOperation: (name, number) => console.error(`${number} ${name}`),
});

console.log({ ...values, ...totals, violations });
console.log('Medians over each fifth of the run:');
const size = Math.ceil(samples.length / 5);
const fifths = Array.from({ length: Math.ceil(samples.length / size) }, (_, index) =>
  samples.slice(index * size, (index + 1) * size),
);
const describe = (fifth, name) => {
  const megabytes = median(fifth.map((each) => each[name].rssBytes)) / 2 ** 20;
  return [name, `${megabytes.toFixed(0)} MB RSS, ${median(fifth.map((each) => each[name].descriptors))} descriptors`];
};
console.table(
  fifths.map((fifth) => Object.fromEntries(['keeper', 'daemon', 'worker'].map((name) => describe(fifth, name)))),
);
process.exitCode = violations.length > 0 ? 1 : 0;
