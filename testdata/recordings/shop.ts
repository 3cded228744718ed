/**
 * Remakes shop.pcapng, which the README and the manual use. It is captured with `--process` on a web shop's host, while
 * curl browses the shop and psql exports a table. Its times differ at each recording, so their outputs must be renewed.
 *
 * It needs root, and Debian's postgresql, redis-server, python3-psycopg, python3-redis, curl, ethtool and iproute2.
 *
 * usage: sudo deno run -A testdata/recordings/shop.ts
 */

import { SERVER, Testbed } from "../../scripts/support/testbed.ts";
import { WIREDUMP } from "../../tests/support/program.ts";

const SCHEMA = `
  CREATE TABLE books AS SELECT id, 'Volume ' || id AS title FROM generate_series(1, 50) id;
  CREATE TABLE sales AS SELECT n % 1009 AS buyer, n % 50 AS book FROM generate_series(1, 200000) n;
  CREATE TABLE orders (id int PRIMARY KEY);
  CREATE FUNCTION also_bought(int) RETURNS SETOF int LANGUAGE sql AS
    'SELECT b.book FROM sales a JOIN sales b USING (buyer) WHERE a.book = $1 GROUP BY 1 ORDER BY count(*) DESC LIMIT 3'`;

await using bed = await Testbed.open();
const asNobody = { asNobody: true }, words = (line: string) => line.split(" ");

const [{ name: version }] = Deno.readDirSync("/usr/lib/postgresql"), programs = `/usr/lib/postgresql/${version}/bin`;
const rules = bed.write("hba.conf", "host all all all trust\n"), psql = `psql -h ${SERVER.ipv4} -U app postgres`;
await bed.run(words(`${programs}/initdb -D postgres -E UTF8 -U app --no-sync`), asNobody);
await bed.serve(words(`${programs}/postgres -D postgres -h * -k ${bed.root} --hba_file=${rules}`), 5432, asNobody);
await bed.serve(words("redis-server --protected-mode no"), 6379, asNobody);
await bed.run([...words(psql), "-c", SCHEMA]);

// A script's process is named after its file.
await Deno.copyFile(new URL("peers/shop.py", import.meta.url), bed.path("shop"));
await Deno.chmod(bed.path("shop"), 0o755);
await bed.serveNearby(["env", `HOST=${SERVER.ipv4}`, bed.path("shop")], 8000);

// The pauses keep each socket open for long enough that its process is found.
const SHOP = "http://127.0.0.1:8000";
const visits = `
  curl -s --rate 10/s '${SHOP}/books/{7,12,7,31,12,7}' '${SHOP}/related/{7,12}' --next -X POST '${SHOP}/orders/{41,42,42}'
  ${psql} -c '\\! sleep 0.3' -c 'COPY (SELECT * FROM sales LIMIT 4000) TO STDOUT' -c '\\! sleep 0.3' > sales.tsv`;
const capture = words("-n -i any --process -w shop.pcapng tcp --while");
await bed.run([...WIREDUMP, ...capture, visits], { env: { HOME: Deno.env.get("HOME") ?? bed.root } });
await Deno.copyFile(bed.path("shop.pcapng"), new URL("../shop.pcapng", import.meta.url));
