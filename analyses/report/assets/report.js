// Draws each chart as it comes into view, searches and sorts listings, follows the reader in the contents, and readies
// the report for printing.
(() => {
  "use strict";

  const config = {
    responsive: true,
    displaylogo: false,
    typesetMath: false,
    // Plotly's share button would send the figure's data to its cloud.
    showSendToCloud: false,
    modeBarButtons: [["toImage"]],
    toImageButtonOptions: { filename: "figure", scale: 2 },
  };

  function draw(chart) {
    const source = chart.querySelector('script[type="application/json"]');
    if (!source || !window.Plotly) return;
    const figure = JSON.parse(source.textContent);
    source.remove();
    // The page has already kept this height for the chart. Given a height, plotly would not follow the page's width.
    delete figure.layout.height;
    window.Plotly.newPlot(chart, figure.data, figure.layout, config);
  }

  function drawWhenSeen(charts) {
    const observer = new IntersectionObserver(
      (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
      { rootMargin: "300px" },
    );
    charts.forEach((chart) => observer.observe(chart));
  }

  // Paper is narrower than the screen, and a chart is not redrawn for it. With a view box it shrinks to fit instead.
  function makeScalable(chart) {
    chart.querySelectorAll("svg.main-svg[width]").forEach((svg) => {
      svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
    });
  }

  function prepareForPrint(report, charts) {
    let folded = [];
    window.addEventListener("beforeprint", () => {
      charts.forEach(draw);
      charts.forEach(makeScalable);
      folded = [...report.querySelectorAll("details:not([open])")];
      folded.forEach((details) => (details.open = true));
    });
    window.addEventListener("afterprint", () => {
      folded.forEach((details) => (details.open = false));
      report.querySelectorAll("svg.main-svg").forEach((svg) => svg.removeAttribute("viewBox"));
    });
  }

  function followReader(report) {
    const links = [...report.querySelectorAll(".report-contents a")];
    const places = links.map((link) => document.getElementById(link.getAttribute("href").slice(1)));
    const mark = () => {
      const current = places.findLastIndex((place) => place.getBoundingClientRect().top < window.innerHeight / 4);
      links.forEach((link, index) => (link.ariaCurrent = index === current ? "location" : null));
    };
    window.addEventListener("scroll", mark, { passive: true });
    mark();
  }

  const PAGE = 100;

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  // Without accents or thousands separators, and with the minus sign that a keyboard has.
  function searchable(text) {
    return text.normalize("NFD").replace(/\p{M}|(?<=\d),(?=\d)/gu, "").replaceAll("−", "-").toLowerCase();
  }

  // Each cell's rank comes with the page, so that dates, numbers and grades need no parsing. Missing values go last.
  function byColumn(column, sign) {
    return (one, other) => {
      const [a, b] = [one.ranks[column], other.ranks[column]];
      return a === null || b === null ? (a === null) - (b === null) : sign * (a - b);
    };
  }

  // A heading sorts upwards, then downwards, then gives back the plan's order.
  function sortOnRequest(table, sortBy) {
    const headings = [...table.tHead.rows[0].cells];
    headings.forEach((heading, column) => {
      const button = element("button", { type: "button" }, ...heading.childNodes);
      heading.append(button);
      button.addEventListener("click", () => {
        const next = heading.ariaSort === null ? "ascending" : heading.ariaSort === "ascending" ? "descending" : null;
        headings.forEach((each) => (each.ariaSort = each === heading ? next : null));
        sortBy(next ? byColumn(column, next === "ascending" ? 1 : -1) : () => 0);
      });
    });
  }

  function listingTools(frame) {
    const search = element("input", { type: "search", autocomplete: "off", spellcheck: false });
    const status = element("span", { role: "status" });
    const [back, forward] = ["Previous", "Next"].map((name) => element("button", { type: "button" }, name));
    const label = element("label", {}, "Search ", search);
    const tools = element("div", { className: "report-tools", role: "group" }, label, status, back, forward);
    tools.ariaLabel = `Search and pages. ${frame.ariaLabel}`;
    frame.before(tools);
    return { search, status, back, forward };
  }

  function pageStatus(first, found, total) {
    const count = (number) => number.toLocaleString("en-GB");
    const rows = `${count(total)} ${total === 1 ? "row" : "rows"}`;
    const matching = found < total ? `${count(found)} found in ${rows}` : rows;
    return found > PAGE ? `${count(first + 1)} to ${count(Math.min(first + PAGE, found))} of ${matching}` : matching;
  }

  // Only one page of rows is in the document at a time, which keeps a listing of thousands quick.
  function browseListing(frame) {
    const table = frame.querySelector("table");
    const body = table.tBodies[0];
    const records = [...body.rows].map((row) => ({
      row,
      ranks: JSON.parse(row.dataset.ranks),
      text: searchable([...row.cells].map((cell) => cell.textContent).join("\n")),
    }));
    const { search, status, back, forward } = listingTools(frame);
    let [sorted, found, first] = [records, records, 0];

    function fill(shown) {
      body.replaceChildren();
      shown.forEach((record) => body.append(record.row));
    }

    function turnTo(start) {
      if (start < 0 || (start > 0 && start >= found.length)) return;
      first = start;
      fill(found.slice(first, first + PAGE));
      status.textContent = pageStatus(first, found.length, records.length);
      back.hidden = forward.hidden = found.length <= PAGE;
      // A button that was truly disabled would drop the keyboard's focus.
      back.ariaDisabled = first === 0;
      forward.ariaDisabled = first + PAGE >= found.length;
      frame.scrollTop = 0;
    }

    function filter() {
      const words = [...searchable(search.value).matchAll(/"([^"]+)"?|[^\s"]+/g)].map((word) => word[1] ?? word[0]);
      found = sorted.filter((record) => words.every((word) => record.text.includes(word)));
      turnTo(0);
    }

    sortOnRequest(table, (order) => {
      sorted = [...records].sort(order);
      filter();
    });
    search.addEventListener("input", filter);
    back.addEventListener("click", () => turnTo(first - PAGE));
    forward.addEventListener("click", () => turnTo(first + PAGE));
    // On paper nothing would show that a search had left rows out.
    window.addEventListener("beforeprint", () => fill(records));
    window.addEventListener("afterprint", () => turnTo(first));
    turnTo(0);
  }

  function start() {
    document.querySelectorAll(".report").forEach((report) => {
      const charts = [...report.querySelectorAll(".report-chart")];
      report.querySelectorAll(".report-listing").forEach(browseListing);
      drawWhenSeen(charts);
      prepareForPrint(report, charts);
      followReader(report);
    });
  }

  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
