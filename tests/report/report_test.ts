import assert from "node:assert/strict";
import { isInstalled } from "../../scripts/test_packages.ts";
import { overTcp, text } from "../../testdata/recipes/_build.ts";
import { Browser } from "../support/browser.ts";
import { Folder } from "../support/folder.ts";
import { runOnPackets, SAMPLE, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

const ignore = !isInstalled("chromium");
const HOSTILE = `</td><script>document.title='owned'</script><img src=x onerror="document.title='owned'">`;

Deno.test("the report works in Chromium", { ignore }, async (test) => {
  using folder = new Folder();
  await using browser = await Browser.start(folder.path("profile"));
  const column = (index) =>
    browser.evaluate(
      `[...all.tBodies[0].rows].filter((row) => !row.hidden).map((row) => row.cells[${index}].textContent)`,
    );
  assert.equal((await runOn(SAMPLE, `--report ${folder.path("sample.html")}`)).stdout, "");
  await browser.open(folder.path("sample.html"));

  await test.step("it has its sections, styled, and fetches nothing", async () => {
    const headings = await browser.evaluate(`[...document.querySelectorAll("section h2")].map((h) => h.textContent)`);
    assert.deepEqual(headings, ["Traffic over time", "Protocol mix", "Top talkers", "TCP trouble", "Conversations"]);
    assert.equal(await browser.evaluate(`getComputedStyle(document.querySelector("h1")).fontSize`), "24px");
    assert.equal(await browser.evaluate(`performance.getEntriesByType("resource").length`), 0);
    assert.match(
      await browser.evaluate("troubled.textContent"),
      /1 retransmitted, 1 out of order, 1 zero window, 1 reset/,
    );
  });

  await test.step("the table sorts and filters", async () => {
    await browser.evaluate(`all.querySelectorAll("th button")[5].click()`);
    assert.deepEqual(await column(5), ["10", "9", "8", "4", "2", "2", "1", "1", "1", "1", "1"]);
    await browser.evaluate(`all.querySelectorAll("th button")[5].click()`);
    assert.equal((await column(5))[0], "1");
    await browser.evaluate(`search.value = "EXAMPLE.com tcp"; search.dispatchEvent(new Event("input"))`);
    assert.deepEqual(await column(4), ["www.example.com"]);
  });

  await test.step("each row's filters select its packets", async () => {
    const offers = await browser.evaluate(`[...all.tBodies[0].rows].map((row) => {
      row.querySelector("button").click();
      const values = [...offer.querySelectorAll("input")].map((input) => input.value);
      offer.close();
      return [Number(row.cells[5].textContent), ...values];
    })`);
    assert.equal(offers.length, 11);
    for (const [packets, where, capture] of offers) {
      // A row of fragments also selects the one that completes the datagram.
      const wanted = where.includes("frag") ? packets + 1 : packets;
      assert.equal((await runOn(SAMPLE, "", "--where", where)).lines.length, wanted, where);
      assert.equal((await runOn(SAMPLE, "", capture)).lines.length, wanted, capture);
    }
  });

  await test.step("packet text stays text", async () => {
    await runOnPackets(timed(overTcp(80, text(`GET / HTTP/1.1\r\nHost: ${HOSTILE}\r\n\r\n`))), [
      "--report",
      folder.path("hostile.html"),
    ]);
    await browser.open(folder.path("hostile.html"));
    assert.deepEqual(await column(4), [HOSTILE]);
    assert.deepEqual(await browser.evaluate("[document.title, document.images.length]"), [
      "in.pcap: traffic report",
      0,
    ]);
  });
});

Deno.test("a report on no packets says so", async () => {
  const { code, stdout } = await runOn(SAMPLE, "--report -", "port 1");
  assert.deepEqual([code, stdout.includes("No packets"), stdout.includes("NaN")], [0, true, false]);
});
