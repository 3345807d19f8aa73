// Searches, sorts and pages a listing, and narrows it to the events behind a count.
const reportListings = (() => {
  "use strict";

  const { element, wordsOf, textOf, counted } = reportText;
  const PAGE = 100;

  const button = (name) => element("button", { type: "button" }, name);

  function listingTools(frame) {
    const search = element("input", { type: "search", autocomplete: "off", spellcheck: false });
    const status = element("span", { role: "status" });
    const [back, forward] = ["Previous", "Next"].map(button);
    const label = element("label", {}, "Search ", search);
    const tools = element("div", { className: "report-tools", role: "group" }, label, status, back, forward);
    tools.ariaLabel = `Search and pages. ${frame.ariaLabel}`;
    frame.before(tools);
    return { search, status, back, forward };
  }

  function pageStatus(first, found, total) {
    const count = (number) => number.toLocaleString("en-GB");
    const rows = counted(total, "row", "rows");
    const matching = found < total ? `${count(found)} found in ${rows}` : rows;
    return found > PAGE ? `${count(first + 1)} to ${count(Math.min(first + PAGE, found))} of ${matching}` : matching;
  }

  // Only one page of rows is in the document at a time, which keeps a listing of thousands quick.
  function browseListing(frame) {
    const table = frame.querySelector("table");
    const body = table.tBodies[0];
    const records = [...body.rows].map((row) => ({
      row,
      ranks: JSON.parse(row.dataset.ranks ?? "[]"),
      text: textOf(row),
    }));
    const { search, status, back, forward } = listingTools(frame);
    let [sorted, found, first] = [records, records, 0];

    let chosen = null;
    let notice = null;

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
      const words = wordsOf(search.value);
      found = sorted.filter(({ row, text }) => (chosen?.has(row.dataset.record) ?? true) && words.every((word) => text.includes(word)));
      turnTo(0);
    }

    function show(query, only = null, explanation = null) {
      [search.value, chosen] = [query, only];
      notice?.remove();
      notice = explanation;
      if (notice) frame.previousElementSibling.before(notice);
      filter();
    }

    // Each cell's rank comes with the page, so that dates, numbers and grades need no parsing.
    reportTables.sortOnRequest(table, (column, sign) => {
      sorted = [...records].sort((one, other) => reportTables.compare(one.ranks[column], other.ranks[column], sign));
      filter();
    });
    search.addEventListener("input", filter);
    back.addEventListener("click", () => turnTo(first - PAGE));
    forward.addEventListener("click", () => turnTo(first + PAGE));
    // On paper nothing would show that a search had left rows out.
    window.addEventListener("beforeprint", () => fill(records));
    window.addEventListener("afterprint", () => turnTo(first));
    turnTo(0);
    frame.classList.add("report-paged");
    return { frame, records, show };
  }

  // The label of a count's row, and the group that its column stands under.
  function describe(count) {
    const cell = count.closest("td");
    const groups = [...cell.closest("table").tHead.rows[0].cells].flatMap((each) => Array(each.colSpan).fill(each));
    return `${cell.parentElement.cells[0].firstChild.textContent}, ${groups[cell.cellIndex].textContent}`;
  }

  function stepFrom(count, listing) {
    const [all, back] = ["Show all rows", "Back to the count"].map(button);
    const words = element("span", {}, "Only the events counted in ", element("strong", {}, describe(count)));
    const notice = element("div", { className: "report-tools report-chosen", tabIndex: -1 }, words, all, back);
    listing.show("", new Set(count.dataset.records.split(",")), notice);
    all.addEventListener("click", () => {
      listing.show("");
      listing.frame.focus();
    });
    back.addEventListener("click", () => {
      listing.show("");
      count.scrollIntoView({ block: "center" });
      count.focus();
    });
    // Once the browser has followed the link, which moves the focus too.
    setTimeout(() => notice.focus());
  }

  function followSteps(report, listings) {
    report.addEventListener("click", (event) => {
      const count = event.target.closest("a[data-records]");
      const output = count && document.getElementById(count.getAttribute("href").slice(1));
      const listing = output && listings.find(({ frame }) => output.contains(frame));
      if (listing) stepFrom(count, listing);
    });
  }

  return { browseListing, followSteps };
})();
