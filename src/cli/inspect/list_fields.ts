import { Catalogue } from "../../fields/catalogue.ts";
import { UnknownAttributeError } from "../../fields/errors.ts";
import type { Field } from "../../fields/field.ts";
import { nearestWord } from "../../text/suggest.ts";
import { loadProtocols } from "../loading.ts";
import type { Settings } from "../settings.ts";

/** `--list-fields`: a name, a type and a remark on each line, separated by tabs. For a field, its values and their names. */
export async function fieldLines(settings: Settings): Promise<string[]> {
  const protocols = settings.expression, { tables } = await (await loadProtocols(settings)).loadAll();
  const catalogue = new Catalogue(tables), { fields, titles } = catalogue;
  const valueNames = protocols.length === 1 ? catalogue.find(protocols[0])?.valueNames : undefined;
  if (valueNames !== undefined) return valueNames.entries().map((entry) => entry.join("\t"));
  for (const name of protocols) {
    if (!titles.has(name)) throw new UnknownAttributeError(name, nearestWord(name, titles.keys()), "protocol");
  }
  const isAsked = (name: string): boolean => protocols.some((protocol) => `${name}.`.startsWith(`${protocol}.`));
  const remark = (name: string, field: Field): string[] => {
    if (name !== field.name) return [`another name for ${field.name}`];
    if (field.members.length > 0) return [field.members.map((member) => member.name).join(" or ")];
    if (field.isMoment) return ["compares with dates"];
    if (field.valueNames) return ["its values have names"];
    return field.type === "protocol" ? [titles.get(name)!] : [];
  };
  return [...fields].filter(([name, field]) =>
    protocols.length === 0 || isAsked(name) || protocols.includes(field.protocol)
  )
    .map(([name, field]) => [name, field.type, ...remark(name, field)].join("\t")).sort();
}
