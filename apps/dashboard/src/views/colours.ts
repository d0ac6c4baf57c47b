const RELEASE_COLOURS = 5;
const assigned = new Map<string, string>();

/** A class name and a CSS variable. A release keeps its colour for as long as the page is open. */
export function colourOf(releaseId: string): string {
  const colour = assigned.get(releaseId) ?? `release-${assigned.size % RELEASE_COLOURS}`;
  assigned.set(releaseId, colour);
  return colour;
}

const TONES: Record<string, string> = {
  active: 'good',
  running: 'good',
  external: 'good',
  failed: 'bad',
  restarting: 'bad',
  canary: 'busy',
  starting: 'busy',
  draining: 'warn',
  stopping: 'warn',
};

export function toneOf(state: string): string {
  return TONES[state] ?? 'quiet';
}
