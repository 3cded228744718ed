export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1b2230; --faint: #5f6b7e; --line: #e2e6ec;
  --accent: #2f6fde; --tint: #e6eefc; --bad: #c2362b;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #11151c; --card: #1a202a; --ink: #e4e8ef; --faint: #97a3b6; --line: #2b3442;
    --accent: #6ba1ff; --tint: #22324d; --bad: #ff8a7e;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  margin: 0 auto; padding: 28px 24px; max-width: 1360px; background: var(--page); color: var(--ink);
  font: 14px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums;
}
h1 { margin: 0; font-size: 24px; overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 16px; }
p { margin: 2px 0 12px; color: var(--faint); }
code, .address, .talker, dialog input { font-family: ui-monospace, monospace; font-size: 12px; }
button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
input { padding: 6px 10px; border: 1px solid var(--line); border-radius: 6px; background: var(--page); color: inherit; }
section { margin-top: 16px; padding: 16px 20px; border: 1px solid var(--line); border-radius: 10px; background: var(--card); min-width: 0; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); column-gap: 16px; }
dl { display: flex; flex-wrap: wrap; gap: 8px 48px; margin: 0; }
dl + .scroll { margin-top: 14px; }
dt { color: var(--faint); }
dd { margin: 0; font-size: 22px; font-weight: 600; }
svg { display: block; width: 100%; }
svg line { stroke: var(--line); }
svg text { fill: var(--faint); font-size: 11px; }
.traffic { fill: var(--accent); }
.trouble { fill: var(--bad); }
svg g:hover { opacity: .65; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; }
th, td { padding: 5px 7px; text-align: left; white-space: nowrap; border-bottom: 1px solid var(--line); }
th { color: var(--faint); font: 600 12px system-ui, sans-serif !important; }
tbody tr:last-child td { border-bottom: 0; }
tbody tr:hover { background: var(--tint); }
th[aria-sort=descending] button::after { content: " \\2193"; }
th[aria-sort=ascending] button::after { content: " \\2191"; }
.number { text-align: right; }
td.name { min-width: 150px; white-space: normal; overflow-wrap: anywhere; }
td.bad { min-width: 120px; white-space: normal; }
td.bad, dd.bad { color: var(--bad); }
.bar { width: 35%; }
.bar svg { height: 10px; }
.offer, .copy, .talker:hover, dialog form button { color: var(--accent); }
#search { width: min(360px, 100%); margin: 0 8px 10px 0; }
dialog { width: min(820px, 92vw); padding: 20px; border: 1px solid var(--line); border-radius: 10px; background: var(--card); color: inherit; }
dialog label { display: grid; grid-template-columns: 1fr auto; gap: 4px 12px; margin: 14px 0; }
dialog label span { grid-column: 1 / 3; color: var(--faint); }
footer { margin-top: 16px; color: var(--faint); font-size: 12px; }
@media print { .offer, #search { display: none; } body { background: none; } }
`;
