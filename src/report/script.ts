/** What the page does in a browser: it sorts, searches and offers filters. It never turns text into markup. */
export const SCRIPT = `
for (const table of document.querySelectorAll("table.conversations")) {
  const body = table.tBodies[0], heads = [...table.querySelectorAll("th")];
  const collator = new Intl.Collator("en", { numeric: true });
  heads.forEach((head, column) => head.addEventListener("click", () => {
    const rows = [...body.rows], isNumeric = rows.length > 0 && "order" in rows[0].cells[column].dataset;
    const descending = head.ariaSort === "none" ? isNumeric : head.ariaSort === "ascending";
    const keyed = rows.map((row) => [isNumeric ? +row.cells[column].dataset.order : row.cells[column].textContent, row]);
    keyed.sort(([a], [b]) => (isNumeric ? a - b : collator.compare(a, b)) * (descending ? -1 : 1));
    body.replaceChildren(...keyed.map(([, row]) => row));
    for (const other of heads) other.ariaSort = other !== head ? "none" : descending ? "descending" : "ascending";
  }));
}

const search = document.getElementById("search"), all = document.getElementById("all");
search?.addEventListener("input", () => {
  const words = search.value.toLowerCase().split(" ").filter(Boolean), rows = [...all.tBodies[0].rows];
  for (const row of rows) {
    const text = [...row.cells].slice(0, -1).map((cell) => cell.textContent).join(" ").toLowerCase();
    row.hidden = !words.every((word) => text.includes(word));
  }
  const count = rows.filter((row) => !row.hidden).length;
  document.getElementById("matches").textContent = words.length > 0 ? count + " of " + rows.length : "";
});

const offer = document.getElementById("offer");
document.addEventListener("click", ({ target }) => {
  if (target.matches("button.offer")) {
    for (const input of offer.querySelectorAll("input")) {
      input.value = target.dataset[input.name];
      input.closest("label").hidden = input.value === "";
    }
    offer.showModal();
  } else if (target.matches("button.copy")) {
    const input = target.previousElementSibling;
    input.select();
    navigator.clipboard?.writeText(input.value).catch(() => document.execCommand("copy"));
  } else if (target.matches("button.talker")) {
    search.value = target.textContent;
    search.dispatchEvent(new Event("input"));
    search.scrollIntoView({ block: "center" });
  }
});
`;
