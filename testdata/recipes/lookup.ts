/** The made-up protocol of examples/lookup_plugin.ts. */

import { type Part, type Recipes, text, u16, u8 } from "./_build.ts";
import { Session } from "./_session.ts";

const GET = 1, DELETE = 2, VALUE = 3, ERROR = 4;

const message = (kind: number, id: number, words: string): Part => [u8(kind), u16(id), u16(words.length), text(words)];
const session = new Session(7070);

export default {
  lookup: {
    beyondTcpdump: true,
    packets: [
      ...session.open(),
      session.send("client", [message(GET, 1, "apple"), message(DELETE, 2, "pear")]),
      session.send("server", message(ERROR, 2, "locked")),
      session.send("server", message(VALUE, 1, "red")),
      ...session.close(),
    ],
  },
} satisfies Recipes;
