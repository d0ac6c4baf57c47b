import { mkdir, mkdtemp, open, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { StateFile } from '../src/index.js';
import { initialState } from '../src/machine/state.js';

const stateAt = (counter) => ({ ...initialState(), counter });

async function savedFile() {
  const folder = await mkdtemp(join(tmpdir(), 'cutover-state-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const path = join(folder, 'state.json');
  const notices = [];
  const file = new StateFile(path, (notice) => notices.push(notice));
  await file.save(stateAt(1));
  return { folder, path, notices, file };
}

test('a save replaces the private file whole, and never writes into the old one', async () => {
  const { folder, path, file } = await savedFile();
  const reader = await open(path);
  onTestFinished(() => reader.close());
  await writeFile(`${path}.new`, 'left by a crash', { mode: 0o644 });
  await file.save(stateAt(2));
  expect(JSON.parse(await reader.readFile('utf8'))).toMatchObject({ format: 1, counter: 1 });
  expect(await file.load()).toEqual(stateAt(2));
  expect((await stat(path)).mode & 0o777).toBe(0o600);
  expect((await readdir(folder)).sort()).toEqual(['state.json', 'state.json.good']);
});

test('a save that fails names the file and leaves the old state', async () => {
  const { path, file } = await savedFile();
  await mkdir(`${path}.new`);
  await expect(file.save(stateAt(2))).rejects.toThrow(`Could not write ${path}`);
  expect(await file.load()).toEqual(stateAt(1));
});

test.each(['{"format":1,"coun', '', 'null', '{"format":1}'])(
  'a file that holds %j is set aside, and the last good copy is used',
  async (text) => {
    const { path, notices, file } = await savedFile();
    await writeFile(path, text);
    expect(await file.load()).toEqual(stateAt(1));
    expect(notices).toMatchObject([{ message: 'state file damaged', data: { usedLastGoodCopy: true } }]);
    expect(await readFile(notices[0].data.setAside, 'utf8')).toBe(text);
  },
);

test('with both files damaged there is no state, and a notice says so', async () => {
  const { path, notices, file } = await savedFile();
  for (const each of [path, `${path}.good`]) await writeFile(each, '{');
  expect(await file.load()).toBeUndefined();
  expect(notices).toMatchObject([{ message: 'state file damaged', data: { usedLastGoodCopy: false } }]);
});

test('a newer format is refused and left as it is', async () => {
  const { folder, path, file } = await savedFile();
  await writeFile(path, '{"format":2}');
  await expect(file.load()).rejects.toMatchObject({
    code: 'STATE_UNREADABLE',
    message: expect.stringContaining('has format 2'),
  });
  expect(await readFile(path, 'utf8')).toBe('{"format":2}');
  expect((await readdir(folder)).sort()).toEqual(['state.json', 'state.json.good']);
});
