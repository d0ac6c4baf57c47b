import type { Answer } from '../daemon/http.js';
import { byId, element, fill } from '../dom.js';
import { duration } from '../format.js';
import { ACTIONS, type Offer } from '../offers.js';

export type Perform = (offer: Offer) => Promise<Answer<Offer['command']>>;

const GOOD_NEWS_MS = 8000;

/** The buttons, their confirmation, and the line that says how it went. */
export class Actions {
  readonly #dialog = byId<HTMLDialogElement>('confirmation');
  readonly #outcome = byId('outcome');
  readonly #buttons = new Map(ACTIONS.map((command) => [command, element('button', '')]));
  #offers: Offer[] = [];
  #asked: Offer | undefined;
  /** The one that the outcome line is about. A resume may overtake a pause. */
  #latest: Offer | undefined;
  #clearing: number | undefined;

  constructor(private readonly perform: Perform) {
    for (const [command, button] of this.#buttons) {
      button.hidden = true;
      button.classList.toggle('primary', command === 'promote' || command === 'resume');
      button.onclick = () => this.#ask(command);
    }
    byId('actions').append(...this.#buttons.values());
    this.#dialog.onclose = () => {
      if (this.#asked && this.#dialog.returnValue === 'confirmed') void this.#run(this.#asked);
    };
  }

  offer(offers: Offer[]): void {
    this.#offers = offers;
    for (const [command, button] of this.#buttons) {
      const offer = offers.find((each) => each.command === command);
      button.hidden = !offer;
      fill(button, [offer?.label ?? '']);
    }
    if (this.#dialog.open && !offers.some(({ question }) => question === this.#asked?.question)) {
      this.#dialog.close('');
      this.#report('warn', 'Things changed while the question was open, so nothing was done.');
    }
  }

  #ask(command: Offer['command']): void {
    this.#asked = this.#offers.find((offer) => offer.command === command);
    if (!this.#asked) return;
    fill(byId('question'), [this.#asked.question]);
    fill(byId('consequence'), [this.#asked.consequence]);
    fill(byId('confirm'), [this.#asked.label]);
    // Escape leaves the last answer in place.
    this.#dialog.returnValue = '';
    this.#dialog.showModal();
  }

  async #run(offer: Offer): Promise<void> {
    this.#latest = offer;
    this.#report('busy', offer.doing);
    // The button is about to go, and the focus would go with it.
    this.#outcome.focus();
    const answer = await this.perform(offer);
    if (this.#latest === offer) this.#report(...describe(offer, answer));
  }

  #report(tone: string, text: string): void {
    clearTimeout(this.#clearing);
    this.#outcome.className = `notice ${tone}`;
    fill(this.#outcome, [text]);
    if (tone === 'good') this.#clearing = window.setTimeout(() => fill(this.#outcome, []), GOOD_NEWS_MS);
  }
}

function describe({ done }: Offer, answer: Answer<Offer['command']>): [tone: string, text: string] {
  switch (answer.kind) {
    case 'success': {
      const warnings = ('warnings' in answer.result && answer.result.warnings) || [];
      return [warnings.length > 0 ? 'warn' : 'good', [done, ...warnings].join('\n')];
    }
    case 'failed':
      return ['bad', answer.error];
    case 'limited':
      return ['bad', `There have been too many changes. Try again in ${duration(answer.waitMs)}.`];
    case 'bad token':
      return ['bad', 'The token has changed. Reload the page to give the new one.'];
    case 'lost':
      return ['warn', 'No answer came. It may have happened all the same: see the events.'];
  }
}
