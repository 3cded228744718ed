const NAME_VARIABLE = "WIREDUMP_INVOKED_AS";

/** The name of the file or link that was run. The self-extracting build's launcher passes it on. */
function invokedAs(): string | undefined {
  if (Deno.build.standalone) return process.argv0.split("/").at(-1);
  const isKnown = Deno.permissions.querySync({ name: "env", variable: NAME_VARIABLE }).state === "granted";
  return isKnown ? Deno.env.get(NAME_VARIABLE) : undefined;
}

/** Through a link named tcpdump, messages begin as the scripts that read them expect. */
export const PROGRAM: string = invokedAs() === "tcpdump" ? "tcpdump" : "wiredump";
export const VERSION = "0.1.0", TCPDUMP_VERSION = "4.99.3";
export const USAGE = `Usage: ${PROGRAM} [options] [filter expression]`;
