/** Markup that is made only from templates, so that whatever is interpolated stays text. */

export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | readonly Content[];

export function markup(literals: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(literals.reduce((text, literal, index) => text + render(values[index - 1]) + literal));
}

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === "object") return content.map(render).join("");
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
