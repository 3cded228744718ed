/** What both sides of a MySQL connection know. */

import type { Request, Stream } from "../../../streams/mod.ts";
import { PreparedStatements } from "../sql/prepared.ts";
import type { Statement } from "../sql/statement.ts";

export interface Asked {
  readonly command: number;
  readonly statement?: Statement;
  /** The database that the connection uses once this has succeeded. */
  readonly database?: string;
}

/** What the server's next packet is. */
export type Phase = "login" | "result" | "prepared" | "definitions" | "columns" | "separator" | "rows" | "text";

/** An answer that is under way. */
export interface Answer {
  /** Undefined where the capture lacks it or leaves it in doubt. */
  readonly request: Request<Asked> | undefined;
  phase: Phase;
  /** The definitions that are yet to come, or the rows that have come. */
  count: number;
}

export class Session {
  readonly statements: PreparedStatements<number> = new PreparedStatements();
  /** The request that the client's next packet may belong to. */
  latest: Request<Asked> | undefined;
  answer: Answer | undefined;
  /** The number of that answer's next packet. */
  nextNumber = 0;
  /** The number that the next answer begins with. It is higher after a log-in, or a command of several packets. */
  answerNumber = 1;
  /** Whether each side's next packet goes on with the same payload. */
  clientGoesOn = false;
  serverGoesOn = false;
  /** Whether the client is sending a file for LOAD DATA LOCAL. */
  isUploading = false;
  /** Whether an EOF packet is known to follow definitions. */
  hasSeparators = false;
  /** Compression begins after the log-in that asks for it. */
  compression: "none" | "asked" | "begun" = "none";
}

export type MysqlStream = Stream<Session, Asked>;
