/** What the installed tcpdump prints for a capture. */
export async function tcpdumpText(capture: Uint8Array, flags: string): Promise<string> {
  const args = ["-r", "-", ...flags.split(" ").filter(Boolean)];
  const child = new Deno.Command("tcpdump", {
    args,
    env: { TZ: "GMT0" },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  })
    .spawn();
  const [{ stdout, stderr, success }] = await Promise.all([
    child.output(),
    ReadableStream.from([capture]).pipeTo(child.stdin).catch(() => {}),
  ]);
  if (!success) throw new Error(`tcpdump ${flags} failed: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}
