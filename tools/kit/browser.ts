import { chromium } from 'playwright-core';
import { findProgram } from './requirements.ts';

export function launchBrowser() {
  // Playwright's own flags already turn off background networking, updates and sync.
  return chromium.launch({ executablePath: findProgram('chromium'), args: ['--disable-gpu', '--disable-quic'] });
}

/** A page that notes its requests, and in `faults` every error, policy violation and request to another origin. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage(options);
  const [requests, faults] = [[], []];
  const note = (target) => {
    requests.push(target);
    if (new URL(target).host !== new URL(url).host) faults.push(`Outside request: ${target}`);
  };
  page.on('request', (request) => note(request.url())).on('websocket', (socket) => note(socket.url()));
  page.on('pageerror', (error) => faults.push(`Uncaught: ${error.message}`));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => console.error(`Violated: ${event.violatedDirective}`)),
  );
  await page.goto(url);
  return { page, requests, faults };
}
