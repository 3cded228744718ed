/** A private network for tests and benchmarks, so that they neither see nor send real traffic. */

import { isInstalled } from "../../scripts/test_packages.ts";
import { Folder } from "./folder.ts";

const CLONE_NEWNET = 0x40000000;

/** Whether this machine and user can run the live tests. */
export const CAN_CAPTURE: boolean = Deno.build.os === "linux" && isInstalled("libpcap0.8") && isInstalled("iproute2") &&
  isInstalled("util-linux") && new Deno.Command("unshare", { args: ["--net", "true"] }).outputSync().success;

/**
 * Moves the calling thread, and so the sockets and processes that it makes, into a new network namespace until
 * disposal. The namespace has loopback and a silent veth pair, `left` and `right`, and comes with a scratch folder.
 */
export class Namespace extends Folder {
  readonly #libc = Deno.dlopen("libc.so.6", {
    open: { parameters: ["buffer", "i32"], result: "i32" },
    close: { parameters: ["i32"], result: "i32" },
    unshare: { parameters: ["i32"], result: "i32" },
    setns: { parameters: ["i32", "i32"], result: "i32" },
  });
  readonly #home = this.#libc.symbols.open(new TextEncoder().encode("/proc/thread-self/ns/net\0"), 0);

  constructor() {
    super();
    if (this.#libc.symbols.unshare(CLONE_NEWNET) !== 0) throw new Error("making a network namespace takes root");
    this.ip("link set lo up");
    this.addPair("left", "right");
  }

  addPair(one: string, other: string): void {
    this.ip(`link add ${one} type veth peer name ${other}`);
    // Without an address, IPv6 has nothing to announce.
    for (const name of [one, other]) this.ip(`link set ${name} addrgenmode none`);
    for (const name of [one, other]) this.ip(`link set ${name} up`);
  }

  /** Runs ip(8), and gives what it prints. */
  ip(command: string): string {
    const { success, stdout, stderr } = new Deno.Command("ip", { args: command.split(" ") }).outputSync();
    if (!success) throw new Error(`ip ${command}: ${new TextDecoder().decode(stderr)}`);
    return new TextDecoder().decode(stdout);
  }

  override [Symbol.dispose](): void {
    this.#libc.symbols.setns(this.#home, CLONE_NEWNET);
    this.#libc.symbols.close(this.#home);
    this.#libc.close();
    super[Symbol.dispose]();
  }
}
