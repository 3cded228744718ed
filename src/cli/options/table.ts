/** Every option, in the order of `--help`. */

import { CAPTURE_OPTIONS, READING_OPTIONS, SELECTION_OPTIONS } from "./input.ts";
import { FIELD_OPTIONS, STREAM_OPTIONS } from "./inspect.ts";
import type { OptionGroup } from "./option.ts";
import { DECODING_OPTIONS, PRINTING_OPTIONS, SAVING_OPTIONS } from "./output.ts";
import { PARQUET_OPTIONS } from "./parquet.ts";

export const OPTION_GROUPS: readonly OptionGroup[] = [
  { title: "Capturing", options: CAPTURE_OPTIONS },
  { title: "Reading", options: READING_OPTIONS },
  { title: "Selecting", options: SELECTION_OPTIONS },
  { title: "Saving", options: SAVING_OPTIONS },
  { title: "Printing", options: PRINTING_OPTIONS },
  { title: "Decoding", options: DECODING_OPTIONS },
  { title: "Fields", options: [...FIELD_OPTIONS, ...PARQUET_OPTIONS] },
  { title: "Streams", options: STREAM_OPTIONS },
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
