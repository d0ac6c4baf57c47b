import { execFileSync } from 'node:child_process';
import { closeSync, constants, existsSync, mkdirSync, openSync, readFileSync, renameSync } from 'node:fs';
import { Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ReverseProxy } from '../src/index.js';
import { httpApp, temporaryFolder } from './kit/apps.js';
import { canaryOf, failoverOf, from, moodyApp, TOKEN } from './kit/guards.js';
import { startProxy, startRig, startWithTable } from './kit/proxy.js';
import { dial, get, lines, ok, SWITCHING, UPGRADE, valuesIn } from './kit/wire.js';
import { hasEnded, startHost } from './kit/workers.js';

const UUID = /^[\da-f-]{36}$/;
const LONG_PATH = `/${'"'.repeat(2000)}`;

const logPath = (name = 'access.jsonl') => join(temporaryFolder(), name);
const parse = (text: string) => text.match(/.*\n/g)?.map((line) => JSON.parse(line)) ?? [];

async function entriesIn(path: string, count: number) {
  const read = () => parse(existsSync(path) ? readFileSync(path, 'utf8') : '');
  await expect.poll(() => read().length).toBe(count);
  return read();
}

function makePipe() {
  const path = logPath();
  execFileSync('mkfifo', [path]);
  return path;
}

const openForReading = (path: string) => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);

test('a line tells who asked, who failed, who answered and how long it took', async () => {
  const [accessLog, active, standby] = [logPath(), await moodyApp('web@2', 503), await moodyApp('web@1', 201)];
  const [targets, spare] = [[{ ...active.target, release: 'v2' }], [{ ...standby.target, release: 'v"1' }]];
  const { ask } = await startWithTable({ targets, standby: spare, failover: failoverOf() }, { accessLog });
  const { head } = await ask(get('/cart?card=1234', from(7)));
  const [entry] = await entriesIn(accessLog, 1);
  expect(entry).toEqual({
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    requestId: valuesIn(head, 'x-request-id')[0],
    client: '10.0.0.7',
    method: 'GET',
    path: '/cart',
    status: 201,
    release: 'v"1',
    upstreamStatus: 201,
    attempts: 2,
    failover: { release: 'v2', upstreamStatus: 503 },
    error: null,
    sentMs: expect.any(Number),
    headMs: expect.any(Number),
    totalMs: expect.any(Number),
  });
  expect([entry.sentMs > 0, entry.headMs > entry.sentMs, entry.totalMs >= entry.headMs]).toEqual([true, true, true]);
});

test.each([
  ['a sane one is kept', ['x-request-id: abc-123'], /^abc-123$/],
  ['a missing one is made', [], UUID],
  ['an odd one is replaced', ['X-Request-Id: a "b" <c>', 'X_Request_Id: d'], UUID],
  ['a long one is replaced', [`X-Request-Id: ${'a'.repeat(129)}`], UUID],
  ['two are replaced', ['X-Request-Id: a', 'X-Request-Id: b'], UUID],
])('the app, the client and the log share one request id: %s', async (_, fields, expected) => {
  const accessLog = logPath();
  const { client, upstream, head } = await (await startRig({ accessLog })).forward(get('/', ...fields));
  upstream.send(ok('ok', "X-Request-Id: the app's own"));
  const [{ requestId }] = await entriesIn(accessLog, 1);
  expect(requestId).toMatch(expected);
  expect(valuesIn(head.replaceAll('_', '-'), 'x-request-id')).toEqual([requestId]);
  expect(valuesIn(await client.head(), 'x-request-id')).toEqual([requestId]);
});

test('the id and the lines come and go with the setting', async () => {
  const accessLog = logPath();
  const { proxy, forward } = await startRig({ upstreamIdleTimeoutMs: 0 });
  const idsWith = async (settings: object) => {
    proxy.configure({ upstreamIdleTimeoutMs: 0, ...settings });
    const { client, upstream, head } = await forward(get());
    upstream.send(ok());
    return valuesIn(head + (await client.response()).head, 'x-request-id').length;
  };
  expect([await idsWith({}), await idsWith({ accessLog }), await idsWith({})]).toEqual([0, 2, 0]);
  await entriesIn(accessLog, 1);
});

test("upgrades, clients that leave and the proxy's own answers have lines", async () => {
  const accessLog = logPath();
  const { forward, ask, route } = await startRig({ accessLog });
  const upgrade = await forward(UPGRADE);
  upgrade.upstream.send(SWITCHING);
  const upgraded = await upgrade.client.head();
  (await forward(get())).client.socket.destroy();
  await entriesIn(accessLog, 2);
  await ask(lines('GET /no-host HTTP/1.1'));
  route({ targets: [], maintenance: {} });
  const { head } = await ask();
  expect(await entriesIn(accessLog, 4)).toMatchObject([
    { status: 101, upstreamStatus: 101, release: 'app', requestId: valuesIn(upgraded, 'x-request-id')[0] },
    { status: 499, upstreamStatus: null, release: 'app', attempts: 1 },
    { status: 400, error: 'bad-host', path: '/no-host', client: '127.0.0.1', release: null, attempts: 0 },
    { status: 503, error: 'maintenance', requestId: valuesIn(head, 'x-request-id')[0] },
  ]);
});

test('the preview token, passwords and control characters stay out', async () => {
  const [accessLog, active, canary] = [logPath(), await httpApp('active'), await httpApp('canary')];
  const table = { targets: [active.target], canary: canaryOf([canary.target], 0) };
  const { answersTo } = await startWithTable(table, { accessLog });
  const token = encodeURIComponent(TOKEN);
  const answers = await answersTo([
    get(`/?cutover_preview=${token}`),
    get('/', `Cookie: cutover_preview=${token}`, `X-Cutover-Preview: ${TOKEN}`),
    get(`/login?next=${encodeURIComponent(`/?cutover_preview=${token}`)}`),
    get(`/typo&cutover_preview=${token}`),
    get('http://me:sesame@site/"', 'X-Forwarded-For: \x9b2j'),
  ]);
  expect(answers.slice(0, 2)).toEqual(['canary', 'canary']);
  expect((await entriesIn(accessLog, 5)).at(-1)).toMatchObject({ path: 'http://site/"', client: '%9B2j' });
  expect(readFileSync(accessLog, 'utf8')).not.toContain('sesame');
});

test('a file that is renamed away is made anew, with no signal', async () => {
  const accessLog = logPath();
  const { ask } = await startProxy([], { accessLog });
  await ask(get('/before'));
  await entriesIn(accessLog, 1);
  renameSync(accessLog, `${accessLog}.1`);
  await ask(get('/after'));
  expect(await entriesIn(accessLog, 1)).toMatchObject([{ path: '/after' }]);
  expect(await entriesIn(`${accessLog}.1`, 1)).toMatchObject([{ path: '/before' }]);
});

test.each([
  ['a full disk', () => '/dev/full', 'no space left'],
  ['a pipe with no reader', makePipe, 'nothing reads it'],
  ['a folder', temporaryFolder, 'EISDIR'],
])('with %s, lines are dropped and counted', async (_, makePath, reason) => {
  const { proxy, answersTo } = await startProxy([(await httpApp('app')).target], { accessLog: makePath() });
  expect(await answersTo([get(), get(), get()])).toEqual(['app', 'app', 'app']);
  const dropped = { droppedLines: 3, lastError: { message: expect.stringContaining(reason) } };
  await expect.poll(() => proxy.metrics().accessLog).toMatchObject(dropped);
});

test('the log goes on when it can be written again', async () => {
  const accessLog = logPath('later/access.jsonl');
  const { proxy, ask } = await startProxy([], { accessLog });
  await ask();
  await expect.poll(() => proxy.metrics().accessLog.lastError?.message).toContain('its folder does not exist');
  mkdirSync(dirname(accessLog));
  await ask(get('/again'));
  expect(await entriesIn(accessLog, 1)).toMatchObject([{ path: '/again' }]);
});

test('behind a reader that has stopped, each line is kept whole or counted as dropped', async () => {
  const [accessLog, total] = [makePipe(), 2200];
  const fd = openForReading(accessLog);
  const { proxy, answersTo } = await startProxy([], { accessLog, fastLane: true });
  await answersTo(Array(total).fill(get(LONG_PATH)));
  const { droppedLines } = proxy.metrics().accessLog;
  expect(droppedLines).toBeGreaterThan(0);

  let text = '';
  const reader = new Socket({ fd, writable: false }).setEncoding('utf8').on('data', (chunk) => (text += chunk));
  onTestFinished(() => void reader.destroy());
  await expect.poll(() => text.split('\n').length - 1).toBe(total - droppedLines);
  expect(parse(text).every(({ path }) => path === LONG_PATH.slice(0, 1024))).toBe(true);
});

test('workers share the file, and write their last lines as they end', async () => {
  const [accessLog, host] = [logPath(), startHost()];
  const pool = await host.openPool([], { size: 2, settings: { accessLog } });
  const client = async () => {
    for (let turn = 0; turn < 20; turn++) await (await dial(host.address)).send(get(LONG_PATH)).response();
  };
  await Promise.all(Array.from({ length: 8 }, client));
  await pool.stop();
  expect(parse(readFileSync(accessLog, 'utf8'))).toHaveLength(160);
});

test('a full pipe does not keep a worker from ending by itself', async () => {
  const [accessLog, host] = [makePipe(), startHost()];
  const fd = openForReading(accessLog);
  onTestFinished(() => closeSync(fd));
  const pool = await host.openPool([], { settings: { accessLog } });
  pool.detach();
  const client = await dial(host.address);
  for (let turn = 0; turn < 100; turn++) await client.send(get(LONG_PATH)).response();
  client.socket.destroy();
  host.children[0].kill('SIGTERM');
  await expect.poll(() => hasEnded(host.children[0])).toBe(true);
  expect(host.children[0].exitCode).toBe(0);
});

test.each(['', 'a\0b', 7])('the path %j is refused', (accessLog) => {
  expect(() => new ReverseProxy({ accessLog: accessLog as string })).toThrow('Give the path of a file');
});
