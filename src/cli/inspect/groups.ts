/** `--by` and `--interval`: flows or requests summed into groups. */

import { cellOrder } from "../../analysis/flows/ranking.ts";
import { GROUP_COLUMNS, type Grouping, type GroupRow, Groups, OTHERS } from "../../analysis/groups/groups.ts";
import { Intervals, TIME_KEY } from "../../analysis/groups/intervals.ts";
import { writeGroupTable } from "../../report/group_table.ts";
import { warn } from "../terminal.ts";
import type { OutputContext } from "./output.ts";
import { checkColumn, recordWriter, type RowWriter, writeAll } from "./records.ts";

/** About the most memory that the groups take. */
const GROUPS_BYTES = 128 << 20;

export function groupWriter<Row>(
  context: OutputContext,
  by: readonly string[],
  grouping: Grouping<Row>,
): RowWriter<Row> {
  const { out, run: { settings, terminal } } = context, { json, csv, top, interval } = settings.inspect;
  const intervals = interval === undefined ? undefined : new Intervals(interval);
  const keys = intervals ? by.filter((name) => name !== TIME_KEY) : by, names = intervals ? [TIME_KEY, ...keys] : keys;
  const columns = [...names, ...GROUP_COLUMNS], { defaultSort } = grouping;
  const { sort = intervals && top === undefined ? TIME_KEY : defaultSort } = settings.inspect;
  for (const name of keys) checkColumn(name, grouping.keys, "group");
  checkColumn(sort, columns, "sort");
  context.budget.reserve(GROUPS_BYTES);
  const groups = new Groups(names), order = cellOrder(sort), orderOfTies = cellOrder(defaultSort);
  const compare = (left: GroupRow, right: GroupRow) =>
    order(left[sort], right[sort]) || orderOfTies(left[defaultSort], right[defaultSort]);
  return {
    begin: () => (row) => {
      const start = intervals?.startOf(grouping.timeOf(row)), measures = grouping.measure(row);
      for (const key of grouping.keysOf(row, keys)) groups.add(start ? [start, ...key] : key, measures);
    },
    async close(flush) {
      const rows = groups.rows().sort(compare).slice(0, top);
      if (json || csv) await writeAll(rows, recordWriter(context, columns).begin(), flush);
      else {
        const isSeries = intervals !== undefined && keys.length === 0 && sort === TIME_KEY && top === undefined;
        const barKey = intervals && terminal.output.isTerminal ? defaultSort : undefined;
        const shown = isSeries ? intervals.withSilences(rows) : rows;
        for (const _ of writeGroupTable(out, shown, { keys, interval, barKey })) await flush();
      }
      if (groups.overflow === 0) return;
      const limit = `--by keeps up to ${groups.limit}`;
      warn(terminal, `${limit}, so ${groups.overflow} records of later ones are summed as ${OTHERS}`);
    },
  };
}
