import assert from "node:assert/strict";
import { pick } from "../../scripts/fuzz/mutate.ts";
import { seededRandom } from "../../scripts/support/random.ts";
import { ProbeOrders } from "../../src/streams/probe_order.ts";
import { streamProtocol } from "../../src/streams/protocol.ts";

const define = (name, rest) =>
  streamProtocol({ name, title: name, fields: {}, probe: () => false, frame: () => 1, message() {}, ...rest });
const WEB = define("web", { ports: [80, 8080], requests: ["web"], leadsTo: ["sealed"] });
const PROTOCOLS = [WEB, define("sealed", { ports: [443] }), define("names", { ports: [53], datagrams: true })];
const START = { isDatagram: false, isStart: true, isClient: true, knowsClient: true, clientPort: 53, serverPort: 443 };

const describe = (order) =>
  order.map(({ protocol, probing }) =>
    `${protocol.name} ${probing.isClient ? ">" : "<"}${probing.isExpected ? "!" : ""}`
  );

Deno.test("the server's port says what to probe first, and the roles are swapped last", () => {
  const orders = new ProbeOrders(PROTOCOLS), likely = ["sealed >!", "web >", "names >"];
  assert.deepEqual(describe(orders.of(START)), [...likely, "web <", "sealed <", "names <"]);
  assert.deepEqual(describe(orders.of({ ...START, knowsClient: false })), [...likely, "web <", "sealed <", "names <!"]);
  assert.deepEqual(describe(orders.of({ ...START, isStart: false })), likely);
  assert.deepEqual(describe(orders.of({ ...START, isStart: false, last: WEB })), ["web >!", "sealed >!"]);
  assert.deepEqual(describe(orders.of({ ...START, isDatagram: true })), ["names >", "names <"]);
});

Deno.test("an order that is remembered is the one that would be worked out anew", () => {
  const orders = new ProbeOrders(PROTOCOLS), random = seededRandom(1), ports = [0, 53, 80, 443, 8080, 50000, 50001];
  for (let count = 0; count < 10_000; count++) {
    const flags = ["isDatagram", "isStart", "isClient", "knowsClient"].map((name) => [name, random(2) === 0]);
    const situation = {
      ...Object.fromEntries(flags),
      clientPort: pick(random, ports),
      serverPort: pick(random, ports),
      last: pick(random, [undefined, ...PROTOCOLS]),
    };
    assert.deepEqual(orders.of(situation), new ProbeOrders(PROTOCOLS).of(situation));
  }
});
