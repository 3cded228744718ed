/** Shell completions, from the option table. */

import type { Option } from "../../src/cli/options/option.ts";
import { OPTION_GROUPS } from "../../src/cli/options/table.ts";

const OPTIONS = OPTION_GROUPS.flatMap(({ options }) => options).filter(({ help }) => help !== undefined);
const NOTICE = "# Made by `deno task packaging` from the option table.";

type Values = "none" | "free" | "choices" | "files" | "interfaces" | "users" | "fields";

const VALUES_BY_NAME: Readonly<Record<string, Values>> = {
  FILE: "files",
  LIST: "files",
  INTERFACE: "interfaces",
  USER: "users",
};

function valuesOf({ long, value, choices }: Option): Values {
  if (value === undefined) return "none";
  if (long === "fields" || long === "flows") return "fields";
  return choices ? "choices" : VALUES_BY_NAME[value] ?? "free";
}

function spellings({ short, long }: Option): string[] {
  return [...short ? [`-${short}`] : [], ...long ? [`--${long}`] : []];
}

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const LIST_FIELDS = "wiredump --list-fields 2>/dev/null | cut -f1";

export function bashCompletion(): string {
  const replies = (option: Option): string =>
    ({
      none: "",
      free: "",
      choices: `compgen -W '${option.choices?.join(" ")}' -- "$word"`,
      files: 'compgen -f -- "$word"',
      interfaces: 'compgen -W "any $(ls /sys/class/net 2>/dev/null)" -- "$word"',
      users: 'compgen -u -- "$word"',
      fields: `compgen -P "\${word%"\${word##*,}"}" -W "$(${LIST_FIELDS})" -- "\${word##*,}"`,
    })[valuesOf(option)] || ":";
  const arms = OPTIONS.filter(({ value }) => value !== undefined).map((option) => {
    const pattern = spellings(option).flatMap((name) =>
      name.startsWith("--") ? [...option.optional ? [] : [name], `${name}=`] : name
    );
    return `    ${pattern.join(" | ")}) ${replies(option)} ;;`;
  });
  return `${NOTICE}

_wiredump_replies() {
  local word=$2
  case $1 in
${arms.join("\n")}
    *) compgen -W '${OPTIONS.flatMap(spellings).join(" ")}' -- "$word" ;;
  esac
}

_wiredump() {
  local word=\${COMP_WORDS[COMP_CWORD]} option=\${COMP_WORDS[COMP_CWORD - 1]}
  # Bash splits --name=value into three words.
  if [[ $word == = ]]; then option+== word=; elif [[ $option == = ]]; then option=\${COMP_WORDS[COMP_CWORD - 2]}=; fi
  # In -nr, the value is the last letter's.
  [[ $option == -[!-]?* ]] && option=-\${option: -1}
  mapfile -t COMPREPLY < <(_wiredump_replies "$option" "$word")
}

complete -o filenames -F _wiredump wiredump
`;
}

export function zshCompletion(): string {
  const specs = OPTIONS.flatMap((option) => {
    const { value, optional, choices, help = "" } = option;
    const actions = {
      none: "",
      free: " ",
      choices: `(${choices?.join(" ")})`,
      files: "_files",
      interfaces: "_net_interfaces",
      users: "_users",
      fields: "_wiredump_fields",
    };
    const argument = value === undefined
      ? ""
      : `${optional ? "::" : ":"}${value.toLowerCase().replaceAll(":", "\\:")}:${actions[valuesOf(option)]}`;
    return spellings(option).map((name) => {
      const joiner = value === undefined ? "" : !name.startsWith("--") ? "+" : optional ? "=-" : "=";
      return quoted(`*${name}${joiner}[${help.replace(/[[\]:\\]/g, "\\$&")}]${argument}`);
    });
  });
  return `#compdef wiredump
${NOTICE}

_wiredump_fields() {
  _sequence compadd - \${(f)"$(${LIST_FIELDS})"}
}

_arguments -s -S \\
${specs.map((spec) => `  ${spec} \\`).join("\n")}
  '*:filter expression: '
`;
}

export function fishCompletion(): string {
  const lines = OPTIONS.map((option) => {
    const { short, long, optional, choices, help = "" } = option, required = optional ? "-f" : "-x";
    const values = {
      none: "",
      free: required,
      choices: `${required} -a '${choices?.join(" ")}'`,
      files: "-r -F",
      interfaces: "-x -a 'any (__fish_print_interfaces)'",
      users: "-x -a '(__fish_complete_users)'",
      fields: `${required} -a '(__fish_complete_list , __wiredump_fields)'`,
    }[valuesOf(option)];
    return ["complete -c wiredump", short && `-s ${quoted(short)}`, long && `-l ${long}`, values, `-d ${quoted(help)}`]
      .filter(Boolean).join(" ");
  });
  return `${NOTICE}

function __wiredump_fields
    ${LIST_FIELDS}
end

complete -c wiredump -f
${lines.join("\n")}
`;
}
