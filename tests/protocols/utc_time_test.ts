import assert from "node:assert/strict";
import { TextBuffer } from "../../src/dissect/text_buffer.ts";
import { utcTime } from "../../src/protocols/common/utc_time.ts";

Deno.test("calendar times agree with Date on every day from 1900 to 2400", () => {
  const out = new TextBuffer(true), decoder = new TextDecoder(), lastSecond = Date.UTC(2401, 0) / 1000;
  // A second short of a day, so that the time of day varies too.
  for (let seconds = Date.UTC(1900, 0) / 1000; seconds < lastSecond; seconds += 86399) {
    out.end = 0;
    utcTime(seconds, "T").printTo(out);
    assert.equal(`${decoder.decode(out.bytes.subarray(0, out.end))}.000Z`, new Date(seconds * 1000).toISOString());
  }
});
