import { didYouMean } from "../text/suggest.ts";

/** `deno run` checks no types, and a misspelt option would give a wrong answer in silence. */
export function checkChoice(what: string, value: string, choices: readonly string[], otherwise?: string): void {
  if (choices.includes(value)) return;
  const advice = didYouMean(String(value), choices) ?? otherwise ?? `choose from ${choices.join(", ")}`;
  throw new RangeError(`unknown ${what} '${value}'; ${advice}`);
}
