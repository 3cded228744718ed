/** The chart of traffic over time, as SVG. */

import { type Html, markup } from "./html.ts";
import type { Timeline } from "./timeline.ts";
import { amountText, countText, timeText } from "./units.ts";

const WIDTH = 1200, HEIGHT = 240, LEFT = 78, RIGHT = 44, TOP = 10, BASE = 196;
const TROUBLE_TOP = BASE + 4, TROUBLE_HEIGHT = 12, LABEL_BASELINE = HEIGHT - 4;
const GRID_LINES = 4, TIME_LABELS = 7;
const BITS_PER_BYTE = 8, SECOND = 1000, DAY = 86_400_000;

export function trafficChart(timeline: Timeline): Html {
  const intervals = timeline.intervals(), { width, start } = timeline, step = (WIDTH - LEFT - RIGHT) / intervals.length;
  const rates = intervals.map(({ bytes }) => bytes * BITS_PER_BYTE * SECOND / width);
  const ceiling = GRID_LINES * roundUp(Math.max(1, ...rates) / GRID_LINES);
  const mostTroubles = Math.max(1, ...intervals.map(({ troubles }) => troubles));
  const x = (index: number): string => (LEFT + index * step).toFixed(1);
  const heightOf = (share: number, full: number): number =>
    share === 0 ? 0 : Number(Math.max(1.5, share * full).toFixed(1));

  const grid = Array.from({ length: GRID_LINES + 1 }, (_, line) => {
    const y = BASE - (BASE - TOP) * line / GRID_LINES;
    return markup`<line x1="${LEFT}" x2="${WIDTH - RIGHT}" y1="${y}" y2="${y}"/>
      <text x="${LEFT - 8}" y="${y + 4}" text-anchor="end">${amountText(ceiling * line / GRID_LINES, "bit/s")}</text>`;
  });
  const bars = intervals.map(({ packets, troubles }, index) => {
    const height = heightOf(rates[index] / ceiling, BASE - TOP), barWidth = (step - 1).toFixed(1);
    const note = [
      amountText(rates[index], "bit/s"),
      `${countText(packets)} packets`,
      `${countText(troubles)} with TCP trouble`,
    ];
    return markup`<g><title>${timeText(start + index * width)}: ${note.join(", ")}</title>
      <rect class="traffic" x="${x(index)}" y="${(BASE - height).toFixed(1)}" width="${barWidth}" height="${height}"/>
      <rect class="trouble" x="${x(index)}" y="${TROUBLE_TOP}" width="${barWidth}"
        height="${heightOf(troubles / mostTroubles, TROUBLE_HEIGHT)}"/></g>`;
  });
  const every = roundUp(intervals.length / TIME_LABELS), labels: Html[] = [];
  for (let index = 0; index <= intervals.length; index++) {
    if ((start / width + index) % Math.ceil(every) !== 0) continue;
    const label = timeLabel(start + index * width, width * every, width * intervals.length);
    labels.push(markup`<text x="${x(index)}" y="${LABEL_BASELINE}" text-anchor="middle">${label}</text>`);
  }
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Traffic over time">${grid}${bars}${labels}</svg>`;
}

/** The next of 1, 2, 5, 10, 20 and so on. */
function roundUp(value: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(value));
  return magnitude * [1, 2, 5, 10].find((factor) => factor * magnitude >= value)!;
}

function timeLabel(time: number, spacing: number, span: number): string {
  const [date, clock = ""] = timeText(time).split(" ");
  if (span > DAY) return spacing >= DAY ? date : `${date.slice("2024-".length)} ${clock.slice(0, "12:00".length)}`;
  return spacing % SECOND === 0 ? clock.slice(0, "12:00:00".length) : clock;
}
