// Comforts for the plan editor, which works without them. The text is never put in the browser's storage.
(() => {
  "use strict";

  const form = document.getElementById("editor");
  const text = form.elements.text;
  const sheet = form.querySelector(".sheet");
  const gutter = sheet.querySelector("ol");
  const FEWEST_ROWS = 24;
  const SPARE_ROWS = 2;
  const SPARE_COLUMNS = 4;
  let lines = text.value.split("\n");
  let unsaved = "unsaved" in form.dataset;
  let sending = false;

  // A marked line keeps its element while lines above it come and go, so its mark and its links follow it.
  function renumber() {
    const now = text.value.split("\n");
    const shorter = Math.min(lines.length, now.length);
    let same = 0;
    while (same < shorter && lines.at(-1 - same) === now.at(-1 - same)) same++;
    const at = shorter - same;
    for (let count = lines.length; count < now.length; count++) {
      gutter.insertBefore(document.createElement("li"), gutter.children[at]);
    }
    for (let count = lines.length; count > now.length; count--) gutter.children[at].remove();
    lines = now;
    text.rows = Math.max(lines.length + SPARE_ROWS, FEWEST_ROWS);
    while (gutter.children.length > text.rows) gutter.lastElementChild.remove();
    while (gutter.children.length < text.rows) gutter.append(document.createElement("li"));
    text.cols = lines.reduce((most, line) => Math.max(most, line.length), 0) + SPARE_COLUMNS;
    text.scrollTo(0, 0);
  }

  function goTo(line) {
    const index = Math.min([...gutter.children].indexOf(line), lines.length - 1);
    const start = lines.slice(0, index).reduce((sum, each) => sum + each.length + 1, 0);
    const caret = start + lines[index].search(/\S|$/);
    text.setSelectionRange(caret, caret);
    text.focus({ preventScroll: true });
    sheet.scrollTo(0, line.offsetTop - sheet.clientHeight / 3);
    sheet.scrollIntoView({ block: "nearest" });
  }

  // A form sent after the time-out, or with the token of an earlier sign-in, would lose its text.
  async function renewToken() {
    const response = await fetch(form.dataset.tokenFrom, { redirect: "manual" });
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    form.elements.csrfmiddlewaretoken.value = page.querySelector("[name=csrfmiddlewaretoken]").value;
  }

  form.addEventListener("input", (event) => {
    if (event.target.matches("textarea")) unsaved = true;
    sending = false;
    if (event.target === text) renumber();
  });

  text.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      form.requestSubmit(form.elements.check);
      return;
    }
    const before = text.value.slice(0, text.selectionStart);
    const [indent] = before.slice(before.lastIndexOf("\n") + 1).match(/^ */);
    // Only execCommand keeps the browser's undo history.
    if (indent && document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
  });

  document.addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="#line-"]');
    const line = link && document.getElementById(link.hash.slice(1));
    if (!line) return;
    event.preventDefault();
    goTo(line);
  });

  form.addEventListener("submit", async (event) => {
    if (sending) return;
    event.preventDefault();
    sending = await renewToken().then(() => true, () => false);
    document.getElementById("unsent").hidden = sending;
    form.elements.place.value = [text.selectionStart, Math.round(sheet.scrollTop)].join();
    if (sending) form.requestSubmit(event.submitter);
  });

  window.addEventListener("beforeunload", (event) => {
    if (unsaved && !sending) event.preventDefault();
  });

  renumber();
  document.querySelector("#keys span").hidden = false;
  const [caret = 0, top = 0] = form.elements.place.value.split(",").map(Number);
  text.setSelectionRange(caret, caret);
  sheet.scrollTop = top;
  if (!document.querySelector("main > [role=alert]")) document.getElementById("verdict")?.focus();
})();
