import type { Settings } from "../settings.ts";

/** One command-line option: how it is written, what `--help` says of it, and what it does. */
export interface Option {
  /** The letter after `-`. */
  readonly short?: string;
  /** The word after `--`. */
  readonly long?: string;
  /** The release that added it, if not the first. An abbreviation keeps meaning what it meant before that. */
  readonly since?: number;
  /** What its value is called, if it takes one. */
  readonly value?: string;
  /** Whether its value may be left out. One that is given must then be attached with `=`. */
  readonly optional?: boolean;
  /** The values to offer in completions. */
  readonly choices?: readonly string[];
  /** Its line in `--help`, which must fit in 80 columns. Without this, the option is accepted but not listed. */
  readonly help?: string;
  /** A further sentence for the manual page. */
  readonly note?: string;
  /** Records the option, or throws if the value will not do. */
  apply(settings: Settings, value: string): unknown;
}

/** A combination of options that cannot work, and what to say of it. */
export type Conflict = readonly [applies: (settings: Settings) => boolean, complaint: string];

export interface OptionGroup {
  readonly title: string;
  readonly options: readonly Option[];
}
