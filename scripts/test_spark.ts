/**
 * `deno task test-spark`: runs the tests of the Spark job, which take minutes. Spark comes from conda-forge, into a folder
 * of the user's cache, and Java from Debian if it is missing.
 */

import { condaPrefix, fail, install, run } from "./test_install.ts";
import { runs } from "./test_packages.ts";

const PYSPARK = "4.1.2";

if (!runs("java", "-version") && Deno.uid() === 0) await install(["default-jre-headless"]);
if (!runs("java", "-version")) fail("Spark needs Java 17 or later: sudo apt-get install default-jre-headless");

const PREFIX = await condaPrefix(`pyspark-${PYSPARK}`, [`pyspark=${PYSPARK}`, "pyarrow"]),
  PYTHON = `${PREFIX}/bin/python3`;

const home = new Deno.Command(PYTHON, { args: ["-c", "import pyspark; print(pyspark.__path__[0])"] }).outputSync();
Deno.exit(
  await run(Deno.execPath(), ["test", "-A", "--no-check", "--no-config", "spark/tests", ...Deno.args], {
    PATH: `${PREFIX}/bin:${Deno.env.get("PATH")}`,
    PYSPARK_PYTHON: PYTHON,
    // The workers of a local cluster start their executors from here.
    SPARK_HOME: new TextDecoder().decode(home.stdout).trim(),
  }),
);
