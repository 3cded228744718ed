/** Finds the word that was probably meant. */

const LETTERS_PER_SLIP = 3;
const MAX_SLIPS = 3;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
export function editDistance(from: string, to: string): number {
  let twoRowsUp: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(from[i - 1] !== to[j - 1]));
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (swapped) row[j] = Math.min(row[j], twoRowsUp[j - 2] + 1);
    }
    [twoRowsUp, above] = [above, row];
  }
  return above[to.length];
}

/** The candidate nearest to `word`, ignoring case, if any is near enough to be a slip. The first wins a tie. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let allowed = Math.min(Math.floor(typed.length / LETTERS_PER_SLIP), MAX_SLIPS);
  let nearest: string | undefined;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - typed.length) > allowed) continue;
    const distance = editDistance(typed, candidate.toLowerCase());
    if (distance > allowed) continue;
    nearest = candidate;
    allowed = distance - 1;
  }
  return nearest;
}

/** "did you mean 'port'?", or nothing when no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestWord(word, candidates);
  return nearest === undefined ? undefined : `did you mean '${nearest}'?`;
}

/** What word processors and web pages put in place of ASCII. */
const TYPOGRAPHY: readonly (readonly [pattern: RegExp, advice: string])[] = [
  [/[\u2018-\u201f\u00ab\u00bb]/, "this is a typographic quote, as web pages have them; retype it as ' or \""],
  [/[\u2010-\u2015\u2212]/, "this is a typographic dash, as web pages have them; retype it as -"],
  [/[\u00a0\u2000-\u200d\u202f\u2060\u3000\ufeff]/, "this is an invisible character; retype it as a plain space"],
];

/** Advice about a character that looks like ASCII and is not. */
export function typographyAdvice(character: string): string | undefined {
  return TYPOGRAPHY.find(([pattern]) => pattern.test(character))?.[1];
}
