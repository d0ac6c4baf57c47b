import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage } from '../kit/browser.ts';
import { createSite, freePort, has, kill, NOTHING_LOST, openWebSocket, signal } from '../kit/index.ts';

/** With characters that mean something in a URL, and that base64 and base64url write differently. */
const token = 'horse&battery=#%+???>>>~~~';
const HTML = '<img src=x onerror="document.title=1"><script>document.title=1</script><b>bold</b>';

const createAdminSite = async (more) => createSite({ admin: { port: await freePort(), token }, ...more });
const say = (site, text) => site.get(`/say?text=${encodeURIComponent(text)}`);
const deploy = (site, releaseId, more) =>
  site.control.call('deploy', { releaseId, releasePath: site.release(releaseId), ...more });

describe.runIf(has('chromium'))('in a browser', () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function open(url, options) {
    const { page, ...seen } = await openPage(browser, url, options);
    onTestFinished(() => page.close());
    const text = (selector) => expect.poll(async () => (await page.locator(selector).allTextContents()).join('\n'));
    const release = (id) => text(`#releases li:has(b:text-is("${id}"))`);
    const offers = () => expect.poll(() => page.locator('#actions button:visible').allTextContents());
    const confirm = async (name) => {
      await page.locator('#actions').getByRole('button', { name }).click();
      await page.getByRole('dialog').getByRole('button', { name }).click();
    };
    return { page, text, release, offers, confirm, ...seen };
  }

  test('it watches a deploy under load, and rolls back by keyboard alone', async () => {
    const site = await createAdminSite();
    await site.deploy('v1');
    const load = site.load({ clients: 2, pauseMs: 20 });
    const { page, text, release, offers, faults } = await open((await site.json('dashboard')).url);
    await release('v1').toMatch(/active100%/);
    expect(new URL(page.url()).hash).toBe('');
    await offers().toEqual(['Pause']);

    const lingering = await openWebSocket(site.port);
    await deploy(site, 'v2');
    await release('v1').toMatch(/draining.*1 connection open · drain ends in \d:\d\d/);
    const deadline = async () => /ends in (.*)/.exec(await page.locator('#releases').innerText())[1];
    await expect.poll(deadline).not.toBe(await deadline());
    await release('v2').toMatch(/active100%/);
    await text('#events').toMatch(/traffic switched v2/);
    await text('#traffic .u-legend').toMatch(/v10v2[1-9]/);
    await text('#latency .u-legend').toMatch(/p50[\d.]+ m?s/);
    await text('#processes').toMatch(/web v2running.*\d MB/);

    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'Enter');
    await text('dialog[open] h2').toBe('Roll back to v1?');
    await press('Escape', 'Enter');
    // The focus came back to the button, and the dialog opens on its harmless answer.
    await text('dialog[open] :focus').toBe('Cancel');
    await press('Enter');
    await text('dialog[open]').toBe('');
    await press('Enter');
    expect(await site.events('rollback starting')).toEqual([]);
    await press('Tab', 'Enter');
    await text('#outcome:focus').toBe('Rolled back to v1.');
    await release('v1').toMatch(/active/);
    expect((await site.serving()).release).toBe('v1');
    expect(await site.events('rollback starting')).toHaveLength(1);

    await lingering.close();
    expect(await load.stop()).toEqual(NOTHING_LOST);
    expect(faults).toEqual([]);
  });

  test('on a phone it steers a canary and a pause, keeps HTML as text, and never overflows', async () => {
    const site = await createAdminSite({ autoRollback: true, canary: { steps: [{ percent: 10, durationMs: '5m' }] } });
    await site.deploy('v1');
    const phone = { viewport: { width: 320, height: 640 }, colorScheme: 'dark' };
    const { page, text, release, offers, confirm, faults } = await open((await site.json('dashboard')).url, phone);
    const name = `<i>${'long'.repeat(20)}`;
    await deploy(site, name);
    await release(name).toMatch(/10% of clients · next step in [45]:\d\d/);
    await offers().toEqual(['Promote', 'Abort', 'Pause']);
    await confirm('Promote');
    await release(name).toMatch(/active.*rollback window ends in \d:\d\d/);
    await release('v1').toMatch(/standby/);

    await say(site, `${HTML}${'x'.repeat(500)}`);
    await text('#logs').toContain(HTML);
    expect(await page.locator('main :is(img, script, i), #logs b').count()).toBe(0);
    expect(await page.title()).toBe('shop · Cutover');
    await page.getByRole('button', { name: 'Roll back' }).click();
    const overflowing = await page.evaluate(() =>
      [...document.querySelectorAll('html, .card, .feed, .chart, dialog')]
        .filter((box) => box.scrollWidth > box.clientWidth || box.getBoundingClientRect().right > innerWidth)
        .map((box) => box.outerHTML.slice(0, 80)),
    );
    expect(overflowing).toEqual([]);

    // A question that events have overtaken is withdrawn.
    await deploy(site, 'v3');
    await text('#outcome').toMatch(/nothing was done/);
    await offers().toEqual(['Promote', 'Abort', 'Pause']);
    await confirm('Abort');
    await text('#outcome').toBe('Aborted v3.');
    await confirm('Pause');
    await offers().toEqual(['Roll back', 'Resume']);
    const held = site.serving();
    await text('#notices').toBe('Paused, with 1 request held.');
    await confirm('Resume');
    expect((await held).release).toBe(name);
    expect(faults).toEqual([]);
  });

  test('it asks for a token, tries a wrong one once, and reconnects after the daemon is killed', async () => {
    const site = await createAdminSite();
    await site.deploy('v1');
    const { origin } = new URL((await site.json('dashboard')).url);
    const { page, text, offers, requests, faults } = await open(`${origin}/#token=wrong`);
    await text('#refusal').toBe('The daemon refused that token.');
    await page.reload();
    await page.getByLabel('Admin token').waitFor();
    expect(requests.filter((url) => url.includes('/api/'))).toHaveLength(1);
    await page.keyboard.type(`${token}\n`);
    await text('#connection').toBe('Live');
    await page.reload();
    await offers().toEqual(['Pause']);
    await text('#logs').toMatch(/starting v1/);

    // With the keeper frozen, the daemon stays dead for as long as the test likes.
    const { daemon } = await site.status();
    signal(daemon.keeperPid, 'SIGSTOP');
    await kill(daemon.pid);
    await text('#connection').toBe('Reconnecting…');
    await offers().toEqual([]);
    signal(daemon.keeperPid, 'SIGCONT');
    await text('#connection').toBe('Live');
    await say(site, 'back again');
    await text('#logs').toMatch(/back again/);
    await text('#events').toMatch(new RegExp(`daemon started pid=${(await site.status()).daemon.pid}`));
    expect(await page.locator('#logs li', { hasText: 'starting v1' }).count()).toBe(1);
    expect(await page.locator('#events li', { hasText: 'traffic switched' }).count()).toBe(1);
    // The browser itself reports the wrong token and the closed port.
    expect(faults.filter((fault) => !/status of 401|ERR_CONNECTION_(REFUSED|RESET)/.test(fault))).toEqual([]);
  });
});

test('the command says what to add, and then how to reach a port or a socket', async () => {
  const site = await createSite();
  const unconfigured = await site.run('dashboard');
  expect(unconfigured.code).toBe(1);
  const { admin } = JSON.parse(`{${/"admin".*/.exec(unconfigured.stderr)[0]}}`);
  expect(admin).toEqual({ port: 9100, token: 'TOKEN' });

  site.env.ADMIN_TOKEN = 'from-the-environment';
  await site.deploy('v1');
  const port = await freePort();
  site.configure({ admin: { port, token } });
  expect((await site.run('dashboard')).stderr).toMatch(/at the next deploy/);
  await deploy(site, 'v2');
  const { stdout } = await site.run('dashboard');
  expect(stdout).toContain(`http://127.0.0.1:${port}/#token=horse%26battery`);
  expect(stdout).toContain(`ssh -N -L ${port}:127.0.0.1:${port} `);

  site.configure({ admin: { socket: 'my admin.sock', token: '{{env.ADMIN_TOKEN}}' } });
  await deploy(site, 'v3');
  expect(await site.json('dashboard')).toEqual({
    url: 'http://127.0.0.1:9100/#token=from-the-environment',
    socket: site.path('my admin.sock'),
    tunnel: expect.stringContaining(`-L '9100:${site.path('my admin.sock')}' `),
  });
  delete site.env.ADMIN_TOKEN;
  const tokenless = await site.run('dashboard');
  expect(tokenless.stdout).toMatch(/^http:\/\/127.0.0.1:9100\/\n/);
  expect(tokenless.stderr).toMatch(/The page asks for it/);
});
