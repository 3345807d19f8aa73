// Sorts long tables, and keeps their headings in view.
const reportTables = (() => {
  "use strict";

  const { element } = reportText;
  const FEWEST = 5;
  const MONTH = /^(\d+ )?([A-Z][a-z]{2})[a-z]* (\d{4})$/;
  const collator = new Intl.Collator("en-GB", { numeric: true });

  // A heading sorts upwards, then downwards, then gives back the plan's order.
  function sortOnRequest(table, sortBy) {
    const headings = [...[...table.tHead.rows].at(-1).cells];
    headings.forEach((heading, column) => {
      if (heading.tagName !== "TH") return;
      const button = element("button", { type: "button" }, ...heading.childNodes);
      heading.append(button);
      button.addEventListener("click", () => {
        const next = heading.ariaSort === null ? "ascending" : heading.ariaSort === "ascending" ? "descending" : null;
        headings.forEach((each) => (each.ariaSort = each === heading ? next : null));
        sortBy(column, next === "ascending" ? 1 : next ? -1 : 0);
      });
    });
  }

  // Missing values go last either way.
  function compare(a, b, sign) {
    if (a === null || b === null) return Math.abs(sign) * ((a === null) - (b === null));
    return sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(a, b));
  }

  // A cell of figures sorts by its first, but "12/80 (15.0%)" by its percentage.
  function valueIn(row, column) {
    const cell = row.cells[column];
    const first = cell?.firstChild;
    const text = !first || first.nodeName === "SUP" ? "" : first.textContent.trim().replace(/\s/g, " ");
    const month = text.match(MONTH);
    const time = month && Date.parse(`${month[1] ?? "1 "}${month[2]} ${month[3]}`);
    if (time) return time;
    const figures = text.replaceAll(",", "").replaceAll("−", "-").replace(/^\d+\/\d+ \((?=.*%)/, "");
    if (column === 0 || cell?.matches(".report-words")) return /^-?[\d.]+%?$/.test(figures) ? parseFloat(figures) : text;
    const number = figures.match(/^(<?)(-?[\d.]+)/);
    return number && Number(number[2]) - (number[1] ? 1e-9 : 0);
  }

  // Each row with the rows that belong to it: those indented under it, and those that have no label of their own.
  function branches(rows) {
    const path = [{ depth: -1, children: [] }];
    rows.forEach((row) => {
      const indent = Number(row.className.match(/report-indent-(\d)/)?.[1] ?? 0);
      const branch = { row, depth: row.cells[0].textContent.trim() ? indent : 10, children: [] };
      while (path.at(-1).depth >= branch.depth) path.pop();
      path.at(-1).children.push(branch);
      path.push(branch);
    });
    return path[0].children;
  }

  // Headings and totals stay where they are, and no row moves past one.
  function runs(siblings) {
    const found = [[]];
    siblings.forEach((branch) => {
      const total = branch.row.matches(".report-strong") && !branch.children.length;
      if (total || branch.row.matches(".report-subheading, .report-leads, .report-pinned")) found.push([branch], []);
      else found.at(-1).push(branch);
    });
    return found;
  }

  function longestRun(siblings) {
    return Math.max(...runs(siblings).map((run) => run.length), ...siblings.map((each) => longestRun(each.children)));
  }

  function inOrder(siblings, column, sign) {
    const order = (one, other) => compare(valueIn(one.row, column), valueIn(other.row, column), sign);
    const sorted = runs(siblings).flatMap((run) => run.sort(order));
    return sorted.flatMap((branch) => [branch.row, ...inOrder(branch.children, column, sign)]);
  }

  // A heading can follow the page only if its frame does not scroll, so only a table too wide for it keeps one.
  const fitting = new ResizeObserver((entries) => {
    const frames = entries.map((entry) => entry.target);
    const fits = frames.map((frame) => frame.firstElementChild.offsetWidth <= frame.offsetWidth + 1);
    requestAnimationFrame(() =>
      frames.forEach((frame, place) => {
        frame.classList.toggle("report-narrow", fits[place]);
        frame.classList.toggle("report-broad", !fits[place]);
      }),
    );
  });

  function browseTable(frame) {
    const table = frame.querySelector("table");
    const tree = branches([...table.tBodies[0].rows]);
    if (longestRun(tree) >= FEWEST) {
      sortOnRequest(table, (column, sign) => table.tBodies[0].append(...inOrder(tree, column, sign)));
    }
    fitting.observe(frame);
  }

  return { sortOnRequest, compare, browseTable };
})();
