/**
 * `deno task test-packages`: builds and installs the packages, which takes too long for the other tests, and checks the
 * release workflow. It needs root, for dpkg and for network namespaces.
 */

import { condaPrefix, fail, install, run } from "../test_install.ts";
import { isInstalled, runs } from "../test_packages.ts";

if (Deno.uid() !== 0) fail("the packages are installed and capture live, so their tests need root");
const missing = [
  ...(["libpcap0.8", "iproute2", "util-linux", "curl"] as const).filter((name) => !isInstalled(name)),
  ...runs("git", "--version") ? [] : ["git"],
  ...runs("systemd-analyze", "--version") ? [] : ["systemd"],
];
if (missing.length > 0) await install(missing);

// actionlint gives the workflow's scripts to ShellCheck.
const prefix = await condaPrefix("actionlint-1.7.12", ["actionlint=1.7.12", "shellcheck"]);
Deno.exit(
  await run(Deno.execPath(), ["test", "-A", "--no-check", "--no-config", "packaging/tests", ...Deno.args], {
    PATH: `${prefix}/bin:${Deno.env.get("PATH")}`,
  }),
);
