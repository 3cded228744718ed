import assert from "node:assert/strict";
import { isInstalled } from "../../scripts/test_packages.ts";
import { overIpv4, overIpv6, udp } from "../../testdata/recipes/_frames.ts";
import { Browser } from "../support/browser.ts";
import { Folder } from "../support/folder.ts";
import { runOnPackets, timed } from "../support/packets.ts";
import { client, connection, reset } from "../support/streams.ts";
import { exchange, range, refused, served, syn } from "./traffic.ts";

const ignore = !isInstalled("chromium") || !isInstalled("poppler-utils");
const HOSTILE = `</td><script>document.title='owned'</script><img/src=x/onerror="document.title='owned'">`;
const LONG_ADDRESS = "2001:db8:aaaa:bbbb:cccc:dddd:eeee:ffff";

const TRAFFIC = [
  ...[served(1080, 80), served(2, 8080), served(3, 80), refused(4, 81), refused(5, 81), refused(6, 9)].flat(),
  syn(7, 82),
  ...connection([...exchange("/users/1", 503), ...exchange("/users/2"), ...exchange("/search", 200, 2)], {
    clientPort: 8,
    port: 8000,
  }),
  ...connection([client("hello"), reset("server")], { clientPort: 10, closes: false }),
  ...["192.168.12.1", "192.168.12.10", "192.168.12.100"].map((src) => overIpv4(17, udp(11, 12), { src })),
  ...["2001:db8::10", "2001:db8::f", "2001:db8::9"].map((src) => overIpv6(17, udp(13, 14), { src })),
  overIpv6(17, udp(65000, 65001), { src: LONG_ADDRESS, dst: LONG_ADDRESS }),
  ...connection([client(`GET / HTTP/1.1\r\nHost: ${"long".repeat(30)}.example\r\n\r\n`)], {
    clientPort: 15,
    port: 8001,
  }),
];

Deno.test("the report works in Chromium", { ignore }, async (test) => {
  using folder = new Folder();
  await using browser = await Browser.start(folder.path("profile"));
  const open = async (name: string, frames) => {
    assert.equal((await runOnPackets(timed(...frames), ["--report", folder.path(name)])).stdout, "");
    await browser.open(folder.path(name));
  };
  const resize = (width: number) =>
    browser.send("Emulation.setDeviceMetricsOverride", { width, height: 800, deviceScaleFactor: 1, mobile: false });
  const all = (selector: string) => `[...document.querySelectorAll(${JSON.stringify(selector)})]`;
  const texts = (selector: string) => browser.evaluate(`${all(selector)}.map((element) => element.textContent)`);
  const click = (selector: string, text: string) =>
    browser.evaluate(
      `${all(selector)}.find((element) => element.textContent.includes(${JSON.stringify(text)})).click()`,
    );
  /** The visible cells under the first heading of that title, or `offset` columns further. */
  const column = async (title: string, { table = "connections", offset = 0 } = {}) =>
    texts(
      `#${table} tbody tr:not([hidden]) td:nth-child(${(await texts(`#${table} th`)).indexOf(title) + offset + 1})`,
    );
  const clientPorts = async () => (await column("Port")).map(Number).sort((left, right) => left - right);
  const box = `document.querySelector("#connections input")`;
  const found = async (search: string) => {
    await browser.evaluate(
      `${box}.value = ${JSON.stringify(search)}; ${box}.dispatchEvent(new Event("input", { bubbles: true }))`,
    );
    return await clientPorts();
  };
  await resize(1280);
  await open("mixed.html", TRAFFIC);

  await test.step("it opens with findings, is styled, and fetches nothing", async () => {
    assert.equal((await texts("section h2"))[0], "Findings");
    assert.deepEqual(await texts("#findings h3"), [
      "3 of 10 TCP connections were refused",
      "1 of 10 TCP connections got no answer",
      "2 of 7 requests failed",
      "1 of 10 TCP connections was aborted",
      "1 of 7 requests was slow",
    ]);
    assert.equal(await browser.evaluate(`getComputedStyle(document.querySelector("h1")).fontSize`), "24px");
    assert.equal(await browser.evaluate(`performance.getEntriesByType("resource").length`), 0);
    assert.match(await browser.evaluate("traffic.innerText"), /The peak is [\d.]+ .?bit\/s, at \d\d:/);
    assert.ok((await column("Main wait")).includes("2.0 s waiting for the server"));
  });

  await test.step("findings lead to their rows", async () => {
    await click("#findings a", "were refused");
    assert.deepEqual(await clientPorts(), [4, 5, 6]);
    await click("#findings a", "192.0.2.2:81");
    assert.deepEqual(await clientPorts(), [4, 5]);
    await click("#findings a", "/users/{id}");
    assert.deepEqual(await column("Request", { table: "requests" }), ["GET shop.example/users/1"]);
    await click("#findings a", "was slow");
    assert.deepEqual(await column("Request", { table: "requests" }), ["GET shop.example/search"]);
    await click("#requests tr:not([hidden]) a", "");
    assert.deepEqual(await clientPorts(), [8]);
    assert.equal((await texts("#routes rect.slow")).join(), "1 s to 3 s: 1");
  });

  await test.step("a search takes ports and addresses whole, and knows the words for trouble", async () => {
    assert.deepEqual(await found("80"), [3, 1080]);
    assert.deepEqual(await found("resets"), [4, 5, 6, 10]);
    assert.deepEqual(await found("SHOP.exam 8080"), [2]);
    assert.deepEqual(await found("192.168.12."), [11, 11, 11]);
    assert.deepEqual(await found("2001:DB8:0::F"), [13]);
    await click("#talkers a", "192.0.2.1");
    assert.equal((await clientPorts()).length, 10);
    await found("192.168.12.1");
    assert.deepEqual(await column("Source"), ["192.168.12.1"]);
  });

  await test.step("after Back, the box and the rows agree", async () => {
    await found("80");
    await click("#findings a", "were refused");
    await browser.back();
    await browser.until(`${box}.value === "80"`);
    assert.deepEqual(await clientPorts(), [3, 1080]);
    await browser.open(folder.write("other.html", "<p>Elsewhere"));
    await browser.back();
    await browser.until(`document.readyState === "complete" && ${box}?.value === "80"`);
    assert.deepEqual(await clientPorts(), [3, 1080]);
  });

  await test.step("ports and addresses sort by their value", async () => {
    await found("2001:db8::2");
    await click("#connections th", "Source");
    assert.deepEqual(await column("Source"), ["2001:db8::9", "2001:db8::f", "2001:db8::10"]);
    await found("tcp");
    await browser.evaluate(`${all("#connections th.port")}[1].click()`);
    const ports = ["9", "80", "80", "81", "81", "82", "7777", "8000", "8001", "8080"];
    assert.deepEqual(await column("Destination", { offset: 1 }), ports);
    await browser.evaluate(`${all("#connections th.port")}[1].click()`);
    assert.deepEqual(await column("Destination", { offset: 1 }), ports.toReversed());
  });

  await test.step("Copy works without the clipboard API, and says so", async () => {
    await found("8080");
    // Only a window with the focus may copy.
    await browser.send("Emulation.setFocusEmulationEnabled", { enabled: true });
    await browser.evaluate(`delete Navigator.prototype.clipboard`);
    await click("#connections tr:not([hidden]) .offer", "Filter");
    await click(".copy", "Copy");
    assert.deepEqual(await texts(".copy"), ["Copied", "Copy"]);
    await browser.evaluate(`document.querySelector("dialog").close(); ${box}.select()`);
    await browser.send("Input.dispatchKeyEvent", { type: "keyDown", commands: ["paste"] });
    assert.equal(await browser.evaluate(`${box}.value`), "tcp.stream == 1");
    await found("");
  });

  await test.step("on a phone, labels stay readable and no column is out of sight", async () => {
    await resize(390);
    const boxes = (selector: string) =>
      browser.evaluate(
        `${all(selector)}.map((element) => element.getBoundingClientRect().toJSON()).filter(({ width }) => width > 0)`,
      );
    const labels = await boxes("#traffic text");
    assert.ok(
      labels.length > 5 && labels.every(({ height, left, right }) => height >= 10 && left >= 0 && right <= 390),
    );
    assert.ok((await boxes("section, .rows td")).every(({ right }) => right <= 390));
  });

  await test.step("on A4, the tables keep their last columns", async () => {
    const { data } = await browser.send("Page.printToPDF", { paperWidth: 8.27, paperHeight: 11.69 });
    const args = ["-raw", folder.write("report.pdf", Uint8Array.fromBase64(data)), "-"];
    const text = new TextDecoder().decode((await new Deno.Command("pdftotext", { args }).output()).stdout).replace(
      /\s+/g,
      " ",
    );
    for (
      const part of [
        "were refused",
        "The peak is",
        "Max Failures",
        "Duration Status",
        "Main wait Trouble",
        "aborted by the server, 1 reset",
      ]
    ) {
      assert.ok(text.includes(part), `${part} is not in: ${text}`);
    }
  });

  await test.step("a few small refused connections are listed among thousands of good ones", async () => {
    const good = range(2010, 1).map((port) => overIpv4(17, udp(port, 7777, new Uint8Array(100))));
    await open("crowd.html", [...good, ...range(50, 1).flatMap((port) => refused(port))]);
    await click("#connections .note a", "50 resets");
    assert.deepEqual(await clientPorts(), range(50, 1));
    assert.deepEqual(await texts(".cut"), ["This table has 2,000 of 2,060 connections:"]);
  });

  await test.step("packet text stays text", async () => {
    await open(
      "hostile.html",
      connection([client(`GET /${HOSTILE} HTTP/1.1\r\nHost: ${HOSTILE}\r\n\r\n`)], { port: 80 }),
    );
    assert.deepEqual(await column("Name"), [HOSTILE]);
    assert.deepEqual(await column("Request", { table: "requests" }), [`GET ${HOSTILE}/${HOSTILE}`]);
    assert.deepEqual(await browser.evaluate("[document.title, document.images.length]"), [
      "in.pcap: traffic report",
      0,
    ]);
  });
});
