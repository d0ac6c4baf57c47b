import { distance } from 'fastest-levenshtein';

/** The known word most like `word`, and whether it is so close that it was surely meant. */
export function nearest(word: string, known: string[]): { name: string; close: boolean } {
  const typed = simplify(word.slice(0, 100));
  const scored = known.map((name) => {
    const simple = simplify(name);
    const contained = Math.min(typed.length, simple.length) >= 3 && (simple.includes(typed) || typed.includes(simple));
    const edits = distance(typed, simple);
    return { name, score: contained ? Math.min(edits, 1 + edits / 100) : edits };
  });
  const [best = { name: '', score: Infinity }] = scored.sort((a, b) => a.score - b.score);
  const sameStem = simplify(best.name).slice(0, 4) === typed.slice(0, 4);
  return { name: best.name, close: best.score <= Math.max(sameStem ? 3 : 2, typed.length / 3) };
}

function simplify(word: string): string {
  return word.toLowerCase().replace(/[-_\s]/g, '');
}
