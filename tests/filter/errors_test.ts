import assert from "node:assert/strict";
// deno-lint-ignore no-import-prefix
import fc from "npm:fast-check@4";
import { compileFilter, expressionFromFile, FilterError, filterHint } from "../../src/filter/mod.ts";
import { KEYWORDS } from "../../src/filter/syntax/vocabulary.ts";

function errorOf(expression, linkType = 1) {
  try {
    compileFilter(expression, { linkType });
  } catch (error) {
    assert.ok(error instanceof FilterError, error);
    return error;
  }
  assert.fail(`accepted ${expression}`);
}

Deno.test("a diagnostic shows the fault, the expectation and the near miss", () => {
  assert.equal(
    errorOf("tcp prot 80").diagnostic,
    "syntax error: unexpected 'prot'\n  tcp prot 80\n      ^^^^ expected 'and', 'or' or the end\n  did you mean 'port'?",
  );
});

Deno.test("common mistakes are blamed on the right words, with advice", () => {
  for (
    const [expression, blamed, advice] of [
      ["port 80 or prot 443", "prot", /'port'/],
      ["tcp.port == 80", "tcp.port", /'tcp port 80'/],
      ["tcp and host 10.0.0.0/8", "host 10.0.0.0/8", /'net'/],
      ["\u201cport 80\u201d", "\u201c", /typographic quote/],
      ["port\u00a080", "\u00a0", /invisible/],
      ["ip proto tcp", "tcp", /\\tcp/],
      ["10.0.0.1", "10.0.0.1", /'host 10.0.0.1'/],
      ["port 1-5", "port 1-5", /'portrange 1-5'/],
      ["ip[2-1] = 1", "2-1", /spaces/],
      ["net 10.0.0.1/8", "net 10.0.0.1/8", /10\.0\.0\.0/],
      ["llc rrr", "llc rrr", /'rr'/],
      ["port 80 udp", "udp", /'and' or 'or'/],
    ]
  ) {
    const { span, suggestion } = errorOf(expression);
    assert.equal(expression.slice(span.start, span.end), blamed);
    assert.match(suggestion, advice);
  }
});

Deno.test("what has no meaning is refused with its cause", () => {
  for (
    const [expression, cause, linkType] of [
      ["port 70000", /greater than the maximum/],
      ["vlan 4096", /greater than the maximum/],
      ["ip[0] / 0 = 1", /division by zero/],
      ["ip[0:3] = 1", /1, 2, or 4/],
      ["len = 09", /octal/],
      ["len = 0x100000000", /32 bits/],
      ["host 1.2.3.256", /invalid IPv4/],
      ["ip6 host 1.2.3.4", /IPv6 address/],
      ["icmp port 1", /cannot qualify/],
      ["ip broadcast", /netmask/],
      ["inbound", /not supported on Ethernet/],
      ["vlan", /not supported on Raw IP/, 101],
      ["(tcp", /ends too soon/],
    ]
  ) assert.match(errorOf(expression, linkType).message, cause);
});

Deno.test("size limits hold, and what is within them compiles", () => {
  const shapes = [
    (depth) => `${"(ip and ".repeat(depth)}tcp${")".repeat(depth)}`,
    (depth) => `${"not ".repeat(depth)}tcp`,
    (depth) => `${"ip[".repeat(depth)}0${"]".repeat(depth)} = 1`,
    (depth) => `len${" + ip[0]".repeat(depth - 1)} = 1`,
  ];
  for (const shape of shapes) {
    assert.equal(compileFilter(shape(1000), { linkType: 1 }).matches(new Uint8Array(60)), false);
    assert.match(errorOf(shape(1001)).message, /1,000 levels/);
    assert.match(errorOf(shape(50_000)).message, /1,000 levels/);
  }
  assert.match(errorOf(" ".repeat(2 ** 20) + "ip").message, /1 MiB/);
  assert.ok(compileFilter("ip or arp and ".repeat(5000) + "ip", { linkType: 1 }).instructions.length < 10);
});

Deno.test("any run of words either compiles or is a FilterError", () => {
  const words = fc.oneof(
    fc.constantFrom(...KEYWORDS.keys()),
    fc.constantFrom(
      ..."( ) [ ] : / - = > & and or not 1 80 1.2 10.0.0.0 ::1 1:2:3:4:5:6 $1 1-2 constructor \\ip".split(" "),
    ),
  );
  fc.assert(
    fc.property(fc.array(words, { maxLength: 5 }), fc.constantFrom(1, 7, 105, 117, 123, 140), (list, linkType) => {
      try {
        assert.ok(compileFilter(list.join(" "), { linkType }).instructions.length > 0);
      } catch (error) {
        assert.ok(error instanceof FilterError && error.diagnostic.includes("^"), error);
      }
    }),
    { seed: 7, numRuns: 3000 },
  );
});

Deno.test("the known traps get a hint, and plain filters none", () => {
  assert.match(filterHint("vlan 2 or vlan 3"), /stacked tags/);
  assert.match(filterHint("(vlan and tcp) or tcp"), /looks inside/);
  assert.match(filterHint("tcp[13] = 2"), /never matches IPv6/);
  assert.match(filterHint("tcp or udp and port 53"), /\(a or b\) and c/);
  for (
    const plain of ["", "udp or (vlan and udp)", "vlan and (tcp or udp)", "ip and tcp[13] = 2", "ip and tcp or arp"]
  ) {
    assert.equal(filterHint(plain), undefined, plain);
  }
});

Deno.test("a filter file loses its comments and keeps its line numbers", () => {
  const expression = expressionFromFile(new TextEncoder().encode("\ufeff# web\r\ntcp # only\r\nand prot 80\r\n"));
  assert.match(errorOf(expression).diagnostic, /line 3: and prot 80/);
});
