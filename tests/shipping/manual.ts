/** The pages of the manual, and the shell commands in them. */

import { ROOT } from "./support.ts";

const DOCS = [...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`);

/** Each page's text, by its path from the root. */
export const PAGES = new Map(
  ["README.md", "CONTRIBUTING.md", ...DOCS.filter((path) => path.endsWith(".md")).sort()]
    .map((path) => [path, Deno.readTextFileSync(ROOT + path)]),
);

export interface Command {
  readonly line: string;
  /** The output that a `console` block shows for it. */
  readonly shown?: string;
}

export function commandsIn(page: string): Command[] {
  return [...page.matchAll(/^```(sh|console)\n([^]*?)^```/gm)].flatMap(([, kind, text]): Command[] => {
    if (kind === "sh") return text.replace(/\\\n|(?<=\|)\n/g, " ").split("\n").map((line) => ({ line }));
    return text.split(/^\$ /m).slice(1).map((part) => {
      const [line, ...output] = part.split("\n");
      return { line, shown: output.join("\n") };
    });
  });
}

/** Takes a pipeline apart around wiredump. A line that does not run wiredump gives nothing. */
export function invocationIn(line: string) {
  const all: string[] = line.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g) ?? [];
  const comment = all.indexOf("#"), words = comment < 0 ? all : all.slice(0, comment);
  // Where no option follows the name, or it follows `--name`, it is another command's argument.
  const start = words.findIndex((word, index) =>
    /^(dist\/)?wiredump$/.test(word) && words[index - 1] !== "--name" && words[index + 1]?.startsWith("-")
  );
  if (start < 0) return undefined;
  const operator = words.findIndex((word, index) => index > start && (word === "|" || word === ">"));
  const end = operator < 0 ? words.length : operator;
  return {
    args: words.slice(start + 1, end).map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2")),
    readsPipe: words.slice(0, start).includes("|"),
    /** What becomes of its output, from the `|` or `>` on. */
    rest: words.slice(end).join(" "),
  };
}

export function withoutCode(page: string): string {
  return page.replace(/^```[^]*?^```/gm, "");
}

/** The anchors that GitHub gives a page's headings. */
export function anchorsIn(page: string): string[] {
  return [...withoutCode(page).matchAll(/^#+ (.*)/gm)]
    .map(([, heading]) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}
