/** The kernel cannot be made to reuse a pid at a given moment, so `/proc` is made up here. */

import assert from "node:assert/strict";
import { Holders } from "../../src/process/holders.ts";

const PID = 500, FIRST_DESCRIPTOR = 3;

/** Each round is given its processes by pid, as a name and the inodes of its sockets. It gives each socket's owner. */
function surveyor() {
  let processes = {}, open: number[] = [];
  const holders = new Holders({
    numbersIn: (folder) =>
      folder === ""
        ? [1, ...Object.keys(processes).map(Number)]
        : processes[parseInt(folder)]?.slice(1).map((_, index) => FIRST_DESCRIPTOR + index) ?? [],
    text(path) {
      const name = processes[parseInt(path)]?.[0];
      return name && path.endsWith("/status") ? `Name:\t${name}\nPPid:\t1\nUid:\t0\t0\n` : undefined;
    },
    socketAt: (pid, descriptor) => processes[pid]?.[1 + descriptor - FIRST_DESCRIPTOR],
  }, (inode) => open.includes(inode));
  return (running, inodes: number[]) => {
    [processes, open] = [running, inodes];
    holders.beginRound(true);
    holders.search(new Map(inodes.map((inode) => [inode, performance.now() + 1])));
    return inodes.map((inode) => holders.ownerOf(inode)).map((owner) => owner && `${owner.name}[${owner.pid}]`);
  };
}

Deno.test("a pid that is reused between two rounds has its new name, on the same descriptor", () => {
  const round = surveyor();
  assert.deepEqual(round({ [PID]: ["curl", 11] }, [11]), ["curl[500]"]);
  assert.deepEqual(round({ [PID]: ["psql", 12] }, [12]), ["psql[500]"]);
});

Deno.test("a pid that is reused after a round without it has its new name", () => {
  const round = surveyor();
  assert.deepEqual(round({ [PID]: ["curl", 11] }, [11]), ["curl[500]"]);
  assert.deepEqual(round({}, [11]), [undefined]);
  assert.deepEqual(round({ [PID]: ["psql", 12] }, [11, 12]), [undefined, "psql[500]"]);
});

Deno.test("a socket that outlives its process goes to its heir, and not to the next owner of the pid", () => {
  const round = surveyor();
  assert.deepEqual(round({ [PID]: ["starter", 11] }, [11]), ["starter[500]"]);
  assert.deepEqual(round({ [PID]: ["psql", 12], 600: ["daemon", 11] }, [11, 12]), ["daemon[600]", "psql[500]"]);
});
