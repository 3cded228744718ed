/**
 * Every port that has text without `--decode`. When both of a packet's ports name a protocol, tcpdump takes the one
 * that comes first here.
 */

// deno-fmt-ignore
export const TCP_PRECEDENCE: readonly number[] = [
  23, 25, 43, 179, 1723, 6379, 22, 139, 445, 10288, 6633, 6653, 21, 80, 8080, 554, 8554, 53, 639, 323, 646, 2049,
];

// deno-fmt-ignore
export const UDP_PRECEDENCE: readonly number[] = [
  2049, 53, 5353, 525, 69, 67, 68, 520, 654, 500, 7500, 8500, 4500, 161, 162, 123, 88, 750, 1701, 137, 138, 3456, 2103, 2104,
  7000, 7001, 7002, 7003, 7004, 7005, 7006, 7007, 7008, 7009, 521, 546, 547, 5359, 6696, 6697, 8231, 4567, 496, 1645,
  1646, 1700, 1812, 1813, 3799, 1985, 921, 646, 698, 3503, 3784, 4784, 6784, 3785, 7784, 49152, 701, 1589, 6343, 12223, 12222,
  5060, 514, 8472, 4789, 6081, 4342, 4790, 17754, 6635, 319, 320, 30490,
];

/** KIP gives each of AppleTalk's 128 static sockets a port, in three ranges. */
export const KIP_PORTS: readonly number[] = [200, 768, 16512].flatMap((first) =>
  Array.from({ length: 128 }, (_, socket) => first + socket)
);
