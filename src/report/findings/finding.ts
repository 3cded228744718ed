/** What failed or was slow, in plain words. All its text is safe to print on a terminal. */

import type { ConnectionRow } from "../../analysis/flows/row.ts";
import type { Route } from "./routes.ts";

/** What can go wrong with a connection, from the worst. */
export const TROUBLE_KINDS = ["refused", "unanswered", "expired", "alert", "aborted", "loss", "stalled"] as const;
export type TroubleKind = typeof TROUBLE_KINDS[number];

/** A finding names this many servers or routes. */
const MAX_CASES = 5;

export interface Finding {
  readonly kind: TroubleKind | "failed" | "slow";
  /** Of connections or requests. */
  readonly count: number;
  /** False for what healthy networks show too, such as a little loss. */
  readonly isSerious: boolean;
  /** Such as `50 of 2,550 TCP connections were refused`. */
  readonly headline: string;
  /** Whole sentences on what it means. */
  readonly explanation: string;
  /** Where it happened most. */
  readonly cases: readonly Case[];
  /** How much of `count` lies outside those cases. */
  readonly elsewhere: number;
}

/** The part of a finding that one server or one route has. */
export interface Case {
  /** Such as `192.0.2.7:443` or `GET example.com/users/{id}`. */
  readonly subject: string;
  /** Such as `50 connections from 192.0.2.1`. */
  readonly text: string;
  readonly count: number;
  /** Its first few connections, in a finding about connections. */
  readonly connections?: readonly ConnectionRow[];
  /** In a finding about requests. */
  readonly route?: Route;
}

/** The cases to name out of all, and how much of the count they leave. */
export function worstCases<Source>(
  sources: Iterable<Source>,
  count: number,
  weightOf: (source: Source) => number,
  describe: (source: Source) => Case,
): Pick<Finding, "count" | "cases" | "elsewhere"> {
  const cases = [...sources].filter((source) => weightOf(source) > 0)
    .sort((left, right) => weightOf(right) - weightOf(left)).slice(0, MAX_CASES).map(describe);
  return { count, cases, elsewhere: cases.reduce((rest, named) => rest - named.count, count) };
}
