#!/usr/bin/env -S deno run -A
/**
 * The wiredump program. `wiredump --help` lists its options.
 *
 * @module
 */

import { isHelperThread, runHelperThread } from "./src/cli/helper_thread.ts";
import { main } from "./src/cli/main.ts";
import { processTerminal } from "./src/cli/terminal.ts";

if (isHelperThread()) runHelperThread();
else if (import.meta.main) Deno.exit(await main(Deno.args, processTerminal(import.meta.url)));
