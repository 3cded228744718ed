/** Every option, in the order of `--help`. */

import { CAPTURE_OPTIONS, READING_OPTIONS, SELECTION_OPTIONS } from "./input.ts";
import { ANALYSIS_OPTIONS, FIELD_OPTIONS, TRACKING_OPTIONS } from "./inspect.ts";
import type { OptionGroup } from "./option.ts";
import { DECODING_OPTIONS, DECRYPTION_OPTIONS, PRINTING_OPTIONS, SAVING_OPTIONS } from "./output.ts";
import { PARQUET_OPTIONS } from "./parquet.ts";

export const OPTION_GROUPS: readonly OptionGroup[] = [
  { title: "Capture live", options: CAPTURE_OPTIONS },
  { title: "Read files", options: READING_OPTIONS },
  { title: "Select packets", options: SELECTION_OPTIONS },
  { title: "Find out what is wrong", options: ANALYSIS_OPTIONS },
  { title: "Print packets", options: PRINTING_OPTIONS },
  { title: "Save packets", options: SAVING_OPTIONS },
  { title: "Feed other programs", options: [...FIELD_OPTIONS, ...PARQUET_OPTIONS] },
  { title: "Decrypt and verify", options: DECRYPTION_OPTIONS },
  { title: "Change how protocols are decoded", options: DECODING_OPTIONS },
  { title: "Tune connection tracking", options: TRACKING_OPTIONS },
  {
    title: "About",
    options: [
      { short: "h", long: "help", help: "Show this help", apply: (s) => s.query = "help" },
      { long: "version", help: "Show the version", apply: (s) => s.query = "version" },
      // Without effect since the 1990s, but still found in scripts.
      { short: "a", apply() {} },
    ],
  },
];
