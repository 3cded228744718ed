/** What the tests of shipping share. Each works in a temporary folder, away from the checkout. */

export const ROOT: string = decodeURIComponent(new URL("../..", import.meta.url).pathname);

interface ShellOptions {
  readonly cwd: string;
  readonly env?: Record<string, string>;
}

/** Runs a line of sh, in which `deno` is the one that runs the tests. */
export async function sh(line: string, { cwd, env }: ShellOptions) {
  const path = `${Deno.execPath().replace(/\/[^/]+$/, "")}:${Deno.env.get("PATH")}`;
  const variables = { PATH: path, NO_COLOR: "1", TZ: "UTC", DENO_NO_UPDATE_CHECK: "1", ROOT, ...env };
  const { code, stdout, stderr } = await new Deno.Command("sh", {
    args: ["-c", line],
    cwd,
    env: variables,
    stdin: "null",
  }).output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

export function serveOnLoopback(handler: Deno.ServeHandler): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
}

export const FIRST_LINE = "IP 192.0.2.1.53001 > 192.0.2.53.53: 53001+ A? www.example.com. (33)\n";

/** The checkout's modules over HTTP. Its configuration is not among them. */
export function serveModules(fetched = new Set()) {
  return serveOnLoopback(async ({ url }) => {
    const { pathname } = new URL(url);
    fetched.add(pathname);
    if (!pathname.endsWith(".ts")) return new Response(null, { status: 404 });
    return new Response(await Deno.readFile(ROOT + pathname.slice(1)), {
      headers: { "content-type": "application/typescript" },
    });
  });
}

/** The line of sh that does what the unit's ExecStart does. `unescaped` is what systemd makes of the instance for %I. */
export function unitCommand(unit: string, { instance, unescaped, state }): string {
  const variables = Object.fromEntries([...unit.matchAll(/([A-Z_]+)=(\S*)/g)].map(([, name, value]) => [name, value]));
  return /^ExecStart=(.*)/m.exec(unit.replaceAll("\\\n", ""))[1]
    .replace(/\$\{(\w+)\}/g, (_, name) => variables[name] ?? state).replaceAll("$$", "$")
    .replace("%I", `'${unescaped}'`).replace("%i", `'${instance}'`);
}
