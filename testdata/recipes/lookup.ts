/** The made-up protocol of examples/lookup_plugin.ts. */

import { ethernet, TcpConversation } from "../../src/build/mod.ts";
import { bytes, text, u16, u8 } from "./_bytes.ts";
import type { Recipes } from "./_recipe.ts";

const GET = 1, DELETE = 2, VALUE = 3, ERROR = 4;

const message = (kind: number, id: number, words: string) => bytes(u8(kind), u16(id), u16(words.length), text(words));
const session = new TcpConversation({ serverPort: 7070, link: () => [ethernet()] });

export default {
  lookup: {
    beyondTcpdump: true,
    packets: [
      ...session.open(),
      session.segment("client", bytes(message(GET, 1, "apple"), message(DELETE, 2, "pear"))),
      session.segment("server", message(ERROR, 2, "locked")),
      session.segment("server", message(VALUE, 1, "red")),
      ...session.close(),
    ],
  },
} satisfies Recipes;
