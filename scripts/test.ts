/** `deno task test`: gets the system packages that tests need, if it may, and runs the tests. Arguments are passed on. */

import { install, run } from "./test_install.ts";
import { missingPackages, runs } from "./test_packages.ts";

const isRoot = Deno.uid() === 0;
let missing = missingPackages();
if (missing.length > 0 && isRoot && runs("apt-get", "--version")) {
  await install(missing);
  missing = missingPackages();
}
if (missing.length > 0) {
  console.error(
    `Tests that need missing packages will be ignored. To run them: sudo apt-get install ${missing.join(" ")}`,
  );
}
if (!isRoot) console.error("Tests of live capture will be ignored. They make network namespaces, so run them as root.");

// Tests are not annotated, so they run unchecked; `deno check` covers the source.
Deno.exit(await run(Deno.execPath(), ["test", "-A", "--no-check", "--parallel", ...Deno.args]));
