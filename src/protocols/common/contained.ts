/** For protocols after whose truncation tcpdump lets the outer layers finish, so that `-x` still skips the link header. */

import { type Bytes, type Emitter, TRUNCATED } from "../../dissect/mod.ts";

type Dissector<Field, Context> = (data: Bytes, out: Emitter, field: Field, context: Context) => void;

/** A dissector in which a failed read prints `[|label]` and returns. */
export function contained<Field, Context>(dissector: Dissector<Field, Context>): Dissector<Field, Context> {
  return (data, out, field, context) => {
    try {
      dissector(data, out, field, context);
    } catch (error) {
      // A recorder has open groups, which only the end of the packet closes.
      if (error !== TRUNCATED || out.recording) throw error;
      out.truncated();
    }
  };
}
